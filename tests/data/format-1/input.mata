@NFA-explicit
%Alphabet-auto
%Initial q0
%Final q4 q5 q7
q0 a q1
q0 a q2
q0 b q1
q0 b q5
q1 a q1
q1 a q2
q1 b q1
q2 a q3
q2 b q3
q3 a q4
q3 b q4
q5 a q6
q6 b q7
q7 a q6
