% Eligibility for a made-up housing allowance, with exceptions, and exceptions to those.
%
%   disputa prove examples/benefit.lp -q 'eligible(A)'

%! eligible(A): applicant {A} is eligible for the allowance
%! resident(A): applicant {A} counts as a resident
%! excluded(A): applicant {A} is excluded
%! exempt_student(A): applicant {A} is exempt from the exclusion of students
%! supported(A): applicant {A} has other support for their housing
%! income_limit(A,Limit): the income limit for applicant {A} is {Limit}

#const base_limit = 24000.
#const per_child = 4500.
#const savings_limit = 16000.

% Section 1: an adult resident with an income within the limit is eligible, unless excluded.
eligible(A) :-
    age(A,Age), Age >= 18,
    resident(A),
    income(A,Income), income_limit(A,Limit), Income <= Limit,
    not excluded(A).

% Section 2(1): a person is resident after twelve months.
resident(A) :- months_here(A,Months), Months >= 12.

% Section 2(2): a refugee is resident from the first day.
resident(A) :- refugee(A).

% Section 3: the income limit rises with each child.
income_limit(A,base_limit + per_child * Children) :- children(A,Children).

% Section 4(1): savings above the limit exclude, unless they are compensation for an injury.
excluded(A) :- savings(A,Savings), Savings > savings_limit, not compensation(A).

% Section 4(2): full-time students are excluded, unless exempt.
excluded(A) :- student(A), not exempt_student(A).

% Section 5(1): a student with a child is exempt, unless their housing is paid for otherwise.
exempt_student(A) :- student(A), children(A,Children), Children > 0, not supported(A).

% Section 5(2): a housing grant is other support, unless it has been stopped.
supported(A) :- housing_grant(A,Grant), not stopped(Grant).

age(a101,34).  months_here(a101,80).  income(a101,26500).  children(a101,1).  savings(a101,2000).
age(a102,17).  months_here(a102,204). income(a102,6000).   children(a102,0).
age(a103,23).  months_here(a103,30).  income(a103,9000).   children(a103,0).  student(a103).
age(a104,26).  months_here(a104,3).   income(a104,11000).  children(a104,2).  student(a104).
age(a105,29).  months_here(a105,48).  income(a105,12000).  children(a105,1).  student(a105).
age(a106,58).  months_here(a106,600). income(a106,18000).  children(a106,0).  savings(a106,41000).
age(a107,45).  months_here(a107,96).  income(a107,31000).  children(a107,1).

refugee(a104).
housing_grant(a104,g17).
stopped(g17).
housing_grant(a105,g22).
compensation(a106).

#show eligible/1.
