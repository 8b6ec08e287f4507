@NFA-bits
%Initial q0
%Final !q0 & !q2
q0 (a0 | a1) q1
q0 a0 & a1 & q2
q2 \true q1
q1 \false \true
q1 false true
