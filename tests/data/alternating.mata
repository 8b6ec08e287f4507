@AFA-explicit
%Alphabet-enum a b
%Initial n_both
%Final !qa & !qb
%States-enum qa qb q_unused
qa a | n_wait
qb b
qb a & qb
n_wait b & qa
n_both qa & qb
