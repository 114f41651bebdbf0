% Which payments may be released, and why the others may not.
%
% p1 has its two approvers. p2 has two signatures, but one is the requester's own. p3 is small, so
% one is enough. p4 is approved, but would take its supplier past the monthly limit.

%! release(P): {P} may be released
%! approved(P): {P} has the approvals that it needs
%! approver(P,A): {A} has approved {P}, and is entitled to
%! over_limit(S): the approved payments to {S} pass the monthly limit

#const monthly_limit = 20000.

% A signature counts if it is a manager's, and not that of the person who asked for the payment.
approver(P,A) :- signed(P,A), manager(A), not requested_by(P,A).

% A payment of 5,000 or more needs two approvers, and any other needs one.
quorum(P,2) :- payment(P,_,Amount), Amount >= 5000.
quorum(P,1) :- payment(P,_,Amount), Amount < 5000.

% A payment is approved once it has enough approvers.
approved(P) :- quorum(P,N), #count { A : approver(P,A) } >= N.

% The approved payments to one supplier may not pass the monthly limit.
over_limit(S) :- supplier(S), #sum { Amount,P : payment(P,S,Amount), approved(P) } > monthly_limit.

% Every document that a payment requires must be on file.
release(P) :- payment(P,S,_), approved(P), not over_limit(S), on_file(P,D) : requires(P,D).

supplier(acme; birch; corvid).
manager(ann; bo; cy).

payment(p1,acme,12000).   requested_by(p1,dee). signed(p1,(ann;bo)).
payment(p2,acme,7500).    requested_by(p2,cy).  signed(p2,(ann;cy)).
payment(p3,birch,800).    requested_by(p3,dee). signed(p3,bo).
payment(p4,corvid,26000). requested_by(p4,dee). signed(p4,(ann;bo;cy)).

requires(p1,(invoice;order)). on_file(p1,(invoice;order)).
requires(p3,invoice).         on_file(p3,invoice).

#show release/1.
