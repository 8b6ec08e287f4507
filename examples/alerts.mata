@NFA-explicit
# Three rules of an intrusion detector, over the events of one session.
%Alphabet-auto
%Initial retry0 guess0 blind0
%Final retry3 guess3 blind2
# retry: two failed logins, and then sudo
retry0 fail retry0
retry0 login retry0
retry0 sudo retry0
retry0 fail retry1
retry1 fail retry2
retry2 sudo retry3
# guess: a failed login, one that works, and then sudo
guess0 fail guess0
guess0 login guess0
guess0 sudo guess0
guess0 fail guess1
guess1 login guess2
guess2 sudo guess3
# blind: sudo right after a failed login
blind0 fail blind0
blind0 login blind0
blind0 sudo blind0
blind0 fail blind1
blind1 sudo blind2
