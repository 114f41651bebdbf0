% Reasoning by cases. A contractor is either an employee or self-employed, and the file does not settle which.
% Either way the work is insured, though no one argument shows it.
%
%   disputa prove examples/cases.lp -q 'insured(c9)'                  undefined
%   disputa prove examples/cases.lp -q 'insured(c9)' -s disputation   yes

%! insured(C): the work of contractor {C} is insured
%! employee(C): contractor {C} is an employee
%! self_employed(C): contractor {C} is self-employed

% Clause 1: a contractor is an employee, unless self-employed.
employee(C) :- contractor(C), not self_employed(C).

% Clause 2: a contractor is self-employed, unless an employee.
self_employed(C) :- contractor(C), not employee(C).

% Clause 3: the company's policy covers its employees.
insured(C) :- employee(C).

% Clause 4: the self-employed are covered by a policy of their own, unless it has lapsed.
insured(C) :- self_employed(C), policy(C,Policy), not lapsed(Policy).

contractor(c9).
contractor(c12).
policy(c9,p501).
policy(c12,p502).
lapsed(p502).
