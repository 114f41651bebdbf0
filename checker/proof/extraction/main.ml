(* Reads requests from the front end, calls [Checker.check] on each, and writes what it returns.
   front/request.rs and front/reply.rs have the other end. *)

module Zarith = Z
open Checker

(* Reading. OCaml fixes no order for arguments, so each part is named in turn. *)

let request = ref Bytes.empty
let position = ref 0
let compounds : (int, term) Hashtbl.t = Hashtbl.create 16

let word () =
  position := !position + 8;
  Bytes.get_int64_le !request (!position - 8)

let small () = Int64.to_int (word ())
let number () = Zarith.of_int64 (word ())
let flag () = small () = 1
let one_of choices = choices.(small ())
let unknown what = failwith ("the request has an unknown " ^ what)

let list item =
  let rec more left items = if left = 0 then List.rev items else more (left - 1) (item () :: items) in
  more (small ()) []

let tally () = List.fold_left (fun count () -> S count) O (list ignore)
let optional item = if flag () then Some (item ()) else None

let rec term () =
  match small () with
  | 0 -> Infimum
  | 1 -> Integer (number ())
  | 2 -> Text (number ())
  | 3 ->
      let minus = flag () in
      let name = number () in
      let arguments = list term in
      let whole = Compound (minus, name, arguments) in
      if arguments <> [] then Hashtbl.add compounds (Hashtbl.length compounds) whole;
      whole
  | 4 -> Supremum
  | 5 -> Hashtbl.find compounds (small ())
  | _ -> unknown "term"

let predicate () =
  let code = small () in
  let number = Zarith.of_int (code / 8) in
  match code mod 8 with
  | 0 -> Positive number
  | 1 -> Negative number
  | 2 -> Falsum
  | 3 -> Reserved number
  | 4 -> Denied (Positive number)
  | 5 -> Denied (Negative number)
  | 6 -> Hidden number
  | _ -> unknown "predicate"

let atom argument () =
  let predicate = predicate () in
  (predicate, list argument)

let ground_rule () =
  let head = atom term () in
  let premises = list (atom term) in
  let assumptions = list (fun () -> (atom (fun () -> Is (term ())) (), [])) in
  { head; premises; assumptions }

let operand () = if flag () then Variable_ (number ()) else Constant (term ())

let rec shape () =
  match small () with
  | 0 -> Hole
  | 1 -> Is (operand ())
  | 2 ->
      let minus = flag () in
      let name = number () in
      Apply (minus, name, list shape)
  | _ -> unknown "shape"

let relation () = one_of [| Equal; Unequal; Less; AtMost; Greater; AtLeast |]

let condition () =
  match small () with
  | 0 ->
      let predicate, arguments = atom operand () in
      Premise (predicate, arguments)
  | 1 -> Not (atom shape ())
  | 2 ->
      let relation = relation () in
      let left = operand () in
      Compare (relation, left, operand ())
  | 3 ->
      let whole = operand () in
      let minus = flag () in
      let name = number () in
      Build (whole, minus, name, list operand)
  | 4 ->
      let operator = one_of [| Negate; Absolute; Invert |] in
      let result = operand () in
      Unary (result, operator, operand ())
  | 5 ->
      let operator = one_of [| Add; Subtract; Multiply; Divide; Remainder; Power; And; Or; Xor |] in
      let result = operand () in
      let left = operand () in
      Binary (result, operator, left, operand ())
  | 6 ->
      let member = operand () in
      let low = operand () in
      Interval (member, low, operand ())
  | _ -> unknown "condition"

let rule () =
  let concludes, operands = atom operand () in
  { concludes; operands; body = list condition }

let aggregate () =
  let bounded = number () in
  let tuples = predicate () in
  let shared = tally () in
  let width = tally () in
  let computes = one_of [| Count; Sum; PositiveSum; Minimum; Maximum |] in
  { bounded; tuples; shared; width; computes; demands = relation () }

let single () =
  match small () with
  | 0 -> WellFounded
  | 1 -> UndercutsOnly
  | 2 -> Dung
  | 3 ->
      let kind () = one_of [| Strong; Seminormal; Weak |] in
      let proponent = kind () in
      Graded (proponent, kind ())
  | _ -> unknown "semantics"

let family () =
  match small () with
  | 0 -> Complete
  | 1 -> Grounded
  | 2 -> Preferred
  | 3 -> Stable
  | 4 -> SemiStable (optional (fun () -> list (atom term)))
  | _ -> unknown "semantics"

let semantics () =
  if flag () then
    let family = family () in
    Several (family, flag ())
  else One (single ())

let query () =
  if flag () then Open (atom shape ())
  else
    let negated = flag () in
    Ground (negated, atom term ())

let statement () =
  let ground_rules = list ground_rule in
  let rules = list rule in
  let aggregates = list aggregate in
  let under = semantics () in
  let queries = list query in
  let stated = list (fun () -> one_of [| True_; False_; Undefined; Both; Yes; No; Vacuous |]) in
  { source = { ground_rules; rules; aggregates }; under; queries; stated }

let listed_literal () =
  let step () = match small () with 0 -> None | step -> Some (Zarith.of_int step) in
  let arguments = list term in
  let won = step () in
  let code = small () in
  let at = Zarith.of_int (code / 2) in
  let opposed = if code mod 2 = 0 then Beaten at else Derived at in
  (arguments, { won; opposed; in_last_pass = step () })

let group () =
  let ground_places = list flag in
  { ground_places; keys = list (fun () -> list term) }

let entry () =
  let about = predicate () in
  let its_floor = number () in
  let listed = list listed_literal in
  { about; its_floor; listed; groups = list group }

let numbers () = list number

let inference () =
  match small () with
  | 6 ->
      let literals = numbers () in
      Propagated (literals, numbers ())
  | kind -> (
      let first = number () in
      match kind with
      | 0 -> ConditionsImplyBody (first, number ())
      | 1 ->
          let instance = number () in
          BodyImpliesCondition (first, instance, number ())
      | 2 -> BodyImpliesHead (first, number ())
      | 3 -> Loop (first, numbers ())
      | 4 -> OneValue (first, number ())
      | 5 -> OfGoal (first, number ())
      | _ -> unknown "clause")

let proof () =
  let inferences = list inference in
  { inferences; conclusions = numbers () }

let claim () =
  match small () with
  | 0 -> Decided
  | 1 -> ByModel (numbers ())
  | 2 -> BySupport (numbers ())
  | 3 -> Refuted (list numbers)
  | _ -> unknown "claim"

let sequel () =
  match small () with
  | 0 -> Nothing
  | 1 ->
      let stable = optional numbers in
      let claims = list claim in
      Claims (stable, claims, proof ())
  | 2 ->
      let sets = list numbers in
      let exhaustive = flag () in
      Listed (sets, exhaustive, proof ())
  | _ -> unknown "kind of evidence"

let given_places () =
  let predicate = predicate () in
  (predicate, tally ())

let evidence () =
  let entries = list entry in
  let orders = numbers () in
  let rest = sequel () in
  { entries; orders; rest; given_places = list given_places }

(* Writing *)

let reply = Buffer.create 4096
let put small = Buffer.add_int64_le reply (Int64.of_int small)
let put_number number = Buffer.add_int64_le reply (Zarith.to_int64 number)
let put_flag flag = put (Bool.to_int flag)

let put_list item items =
  put (List.length items);
  List.iter item items

let rec put_term = function
  | Infimum -> put 0
  | Integer number -> put 1; put_number number
  | Text name -> put 2; put_number name
  | Compound (minus, name, arguments) -> put 3; put_flag minus; put_number name; put_list put_term arguments
  | Supremum -> put 4

let put_literal (predicate, arguments) =
  let code number kind = (8 * Zarith.to_int number) + kind in
  put
    (match predicate with
    | Positive number -> code number 0
    | Negative number -> code number 1
    | Falsum -> 2
    | Reserved number -> code number 3
    | Hidden _ | Denied _ -> failwith "a report has only visible literals");
  put_list put_term arguments

let put_answer { negated; subject; says; graded } =
  put_flag negated;
  put_literal subject;
  put (match says with True_ -> 0 | False_ -> 1 | Undefined -> 2 | Both -> 3 | Yes -> 4 | No -> 5 | Vacuous -> 6);
  put
    (match graded with
    | None -> 0
    | Some Contradictory -> 1
    | Some BasedOnContradiction -> 2
    | Some NonContradictory -> 3)

let put_model (held, undefined) =
  put_list put_literal held;
  put_list put_literal undefined

let put_fault fault =
  let not_met name = put 2; put_list (fun letter -> put (Char.code letter)) (List.of_seq (String.to_seq name)) in
  match fault with
  | F3 -> not_met "F3"
  | C1 -> not_met "C1"
  | C2a -> not_met "C2a"
  | C2b -> not_met "C2b"
  | C3a -> not_met "C3a"
  | C3b -> not_met "C3b"
  | C4 -> not_met "C4a, C4b or C5"
  | C6a -> not_met "C6a"
  | C6b -> not_met "C6b"
  | C7 -> not_met "C7"
  | G1 -> not_met "G1"
  | G2 -> not_met "G2"
  | G3 -> not_met "G3 or G4"
  | S1 -> not_met "S1"
  | S2 -> not_met "S2"
  | S3 -> not_met "S3"
  | S4 -> not_met "S4"
  | S5a -> not_met "S5a"
  | S5b -> not_met "S5b"
  | R1c -> not_met "R1c"
  | R2a -> not_met "R2a"
  | R2b -> not_met "R2b"
  | R3 -> not_met "R3"
  | R4 -> not_met "R4"
  | R5 -> not_met "R5"
  | R6 -> not_met "R6"
  | R7a -> not_met "R7a"
  | R7c -> not_met "R7c"
  | R8 -> not_met "R8"
  | V1a -> not_met "V1a"
  | V1b -> not_met "V1b"
  | V2b -> not_met "V2b"
  | V3 -> not_met "V3"
  | Limit -> put 3
  | Unsettled -> put 4

let put_result = function
  | Ok (Answers answers) -> put 0; put_list put_answer answers
  | Ok (Models (always, each, exhaustive)) ->
      put 1; put_list put_literal always; put_list put_model each; put_flag exhaustive
  | Rejected fault -> put_fault fault

let answer words =
  request := Bytes.create (8 * words);
  really_input stdin !request 0 (8 * words);
  position := 0;
  let statement = statement () in
  let evidence = evidence () in
  if !position <> 8 * words then unknown "ending";
  request := Bytes.empty;
  Hashtbl.reset compounds;
  put_result (try check statement evidence with Stack_overflow | Out_of_memory -> Rejected Limit)

let () =
  (* Nearly all that is made lives to the end, so collecting it often gains nothing. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 400 };
  let count = Bytes.create 8 in
  let has_request () = try really_input stdin count 0 8; true with End_of_file -> false in
  while has_request () do
    answer (Int64.to_int (Bytes.get_int64_le count 0));
    Bytes.set_int64_le count 0 (Int64.of_int (Buffer.length reply / 8));
    output_bytes stdout count;
    Buffer.output_buffer stdout reply;
    Buffer.reset reply;
    flush stdout
  done
