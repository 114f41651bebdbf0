a :- not b. b :- not a. p :- q. q :- p. p :- a. :- not p. -s :- b. s.
