% A duty to delete old records, against a legal hold that forbids it. For one record both apply.
% The contradiction stays in its corner, and what rests on it is marked.
%
%   disputa prove examples/retention.lp
%   disputa prove examples/retention.lp -s strong/weak

%! delete(R): record {R} must be deleted
%! -delete(R): record {R} must not be deleted
%! expired(R): record {R} has outlived its retention period
%! held(R): record {R} is under a legal hold
%! purge_backups(R): the backups of record {R} must be purged

#const year = 2026.

% Retention schedule 1: a record expires when it is older than the period for its kind.
expired(R) :- record(R,Kind,Made), period(Kind,Years), year - Made > Years.

% Retention schedule 2: an expired record is deleted, unless it was selected for the archive.
delete(R) :- expired(R), not archived(R).

% Retention schedule 3: the backups of a deleted record are purged.
purge_backups(R) :- delete(R).

% Hold notice 1: a record that bears on a matter is held until the matter is closed.
held(R) :- bears_on(R,Matter), not closed(Matter).

% Hold notice 2: a held record is not deleted.
-delete(R) :- held(R).

period(email,3).
period(invoice,7).
period(contract,10).

record(r1,email,2021).
record(r2,email,2020).
record(r3,invoice,2022).
record(r4,contract,2009).
record(r5,invoice,2015).

archived(r4).
bears_on(r2,m88).
bears_on(r3,m88).
bears_on(r5,m61).
closed(m61).

#show delete/1.
#show -delete/1.
#show purge_backups/1.
