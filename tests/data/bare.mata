# regex: 1[23]*
@NFA
%Alphabet 3 1 2 9
%Initial 0
%Final 1 \
  2
0 1 1
1 2 2 # a comment
1 3 1
2 2 2
2	3	1
