@NFA-explicit
%Alphabet-auto
%Initial q0
%Final !q0
q0 a q1
q1 b q2
q2 a q2
