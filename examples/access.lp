% Who may open what, at a company with delegation and separation of duties.
%
%   disputa prove examples/access.lp -q 'allowed(emp42,R)'

%! allowed(P,R): {P} may open {R}
%! entitled(P,R): {P} is entitled to {R}
%! acts_as(P,Role): {P} acts as {Role}
%! lapsed(From,To,Role): the delegation of {Role} from {From} to {To} has lapsed
%! suspended(P): {P} is suspended
%! conflicted(P,R): {P} has a conflict of duties over {R}
%! excused(P,R): {P} has a signed exception for {R}
%! recused(P,R): {P} has stepped back from {R}

% The day of the review, as YYYYMMDD. Try -c today=20260901.
#const today = 20260615.

% Policy 2.1: an entitled person may open a resource, unless suspended or in a conflict of duties.
allowed(P,R) :- entitled(P,R), not suspended(P), not conflicted(P,R).

% Policy 2.2: a role carries its grants.
entitled(P,R) :- acts_as(P,Role), grants(Role,R).

% Policy 3.1: people act in the roles that they are assigned.
acts_as(P,Role) :- assigned(P,Role).

% Policy 3.2: a senior role includes its junior roles.
acts_as(P,Junior) :- acts_as(P,Senior), includes(Senior,Junior).

% Policy 3.3: a role can be delegated, and delegated on, while each delegation holds.
acts_as(To,Role) :- delegated(From,To,Role,_), acts_as(From,Role), not lapsed(From,To,Role).

% Policy 3.4: a delegation lapses after its last day.
lapsed(From,To,Role) :- delegated(From,To,Role,Until), today > Until.

% Policy 3.5: a delegation lapses when the person who gave it is suspended.
lapsed(From,To,Role) :- delegated(From,To,Role,_), suspended(From).

% Policy 4.1: an incident suspends a person until it is cleared.
suspended(P) :- incident(P,Case), not cleared(Case).

% Policy 5.1: nobody opens a resource while entitled to one that must be kept apart from it.
conflicted(P,R) :- apart(R,Other), entitled(P,Other), not excused(P,R).

% Policy 5.2: an exception counts if it was signed by a controller other than its holder.
excused(P,R) :- exception(P,R,Signer), assigned(Signer,controller), Signer != P.

% Policy 5.3: of two exclusive resources a person may open one. The policy does not say which.
conflicted(P,R) :- exclusive(R,Other), entitled(P,Other), not conflicted(P,Other).

includes(controller,accountant).
includes(accountant,staff).
includes(treasurer,staff).

grants(staff,handbook).
grants(accountant,ledger).
grants(accountant,invoices).
grants(treasurer,payments).
grants(treasurer,vault).
grants(auditor,audit_log).
grants(buyer,orders).

apart(payments,invoices).
apart(invoices,payments).
exclusive(vault,audit_log).
exclusive(audit_log,vault).

assigned(emp7,controller).
assigned(emp13,treasurer).
assigned(emp21,buyer).
assigned(emp42,accountant).
assigned(emp42,auditor).

delegated(emp13,emp42,treasurer,20260630).
delegated(emp21,emp42,buyer,20260331).

incident(emp42,case311).
cleared(case311).
incident(emp21,case340).

exception(emp42,invoices,emp7).
exception(emp42,payments,emp42).
