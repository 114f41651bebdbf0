% Whether an expense is paid at once. The people and their figures are made up.
%
%   disputa commit policy.lp budget.csv claim.csv inquiry.csv manager.csv -o june.data
%   disputa prove policy.lp --dataset june.data --fact 'amount(250)' -q 'paid(e4)'

%! paid(P): the expense of {P} is paid at once
%! spent(P,S): {P} has claimed {S} this year
%! frozen(P): the account of {P} is frozen

#data budget(person: symbol, limit: decimal).
#data claim(id: symbol, person: symbol, amount: decimal).
#data inquiry(person: symbol, opened: date).
#data manager(person: symbol, boss: symbol).

#key claim(person).
#input amount/1.

% An expense is paid at once if it fits what is left of the budget, unless the account is frozen.
paid(P) :- amount(A), budget(P,Limit), spent(P,S), S + A <= Limit, not frozen(P), not unclear.

% A request has one amount.
unclear :- amount(A), amount(B), A != B.

% Every claim of the year counts.
spent(P,S) :- budget(P,_), S = #sum { A,Id : claim(Id,P,A) }.

% An inquiry freezes an account.
frozen(P) :- inquiry(P,_).

% An account is frozen if that of the manager is.
frozen(P) :- manager(P,Boss), frozen(Boss).
