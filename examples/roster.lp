% A week's duty roster: two people on each day, and as few broken wishes as can be.
%
% Only Ann and Bo are seniors, and both wish to have Friday off, so one wish must be broken. Ann's
% counts for less, so she is on duty on Friday in every best roster.

%! duty(P,D): {P} is on duty on day {D}

day(1..5).
person(ann; bo; cy; dee).
senior(ann; bo).
away(ann,1). away(cy,(1;2)). away(dee,(4;5)).
wishes_off(ann,5,1). wishes_off(bo,5,3). wishes_off(bo,(2;3),2).

% Each day has exactly two people on duty, among those who are not away.
2 { duty(P,D) : person(P), not away(P,D) } 2 :- day(D).

% One of them is a senior.
:- day(D), #count { P : duty(P,D), senior(P) } = 0.

% No one has more than three duties.
:- person(P), #count { D : duty(P,D) } > 3.

% First, break as few wishes as can be, by their weight.
#minimize { Weight@2,P,D : duty(P,D), wishes_off(P,D,Weight) }.

% Then, give as few people as can be two days in a row.
:~ duty(P,D), duty(P,D+1). [1@1,P,D]

#show duty/2.
