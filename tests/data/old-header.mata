%Section AFA Bits
%InitialFormula qL & qR
%FinalFormula !qL & !qR
qL a1 | (a2 & !a2) | qL
qR a2 & true
