(** What a report means. This is the only Coq file that must be believed, and it has no algorithm. *)

From stdpp Require Export prelude.

(** A set is a predicate, since a program can have no end of ground instances. *)
Declare Scope sets.
Notation "X ⊆ Y" := (∀ x, X x → Y x) (at level 70, only parsing) : sets.
Notation "X ≡ Y" := (∀ x, X x ↔ Y x) (at level 70, only parsing) : sets.
Open Scope sets.

(** * Terms *)

(** Names and strings are numbered in the order of their code points. *)
Notation name := N (only parsing).

(** A symbol is a compound term with no arguments, and a tuple one with the empty name. *)
Inductive term :=
  | Infimum
  | Integer (number : Z)
  | Text (content : name)
  | Compound (minus : bool) (functor : name) (arguments : list term)
  | Supremum.

Definition rank (t : term) : nat :=
  match t with
  | Infimum => 0 | Integer _ => 1 | Compound _ _ [] => 2 | Text _ => 3 | Compound _ _ _ => 4 | Supremum => 5
  end.

Notation "a 'or_else' b" := (match a with Eq => b | Lt => Lt | Gt => Gt end) (at level 60, right associativity).

Fixpoint order (s t : term) : comparison :=
  Nat.compare (rank s) (rank t) or_else
  match s, t with
  | Integer a, Integer b => Z.compare a b
  | Text a, Text b => N.compare a b
  | Compound m f xs, Compound n g ys =>
      Bool.compare m n or_else Nat.compare (length xs) (length ys) or_else N.compare f g or_else
      (fix each xs ys := match xs, ys with x :: xs, y :: ys => order x y or_else each xs ys | _, _ => Eq end) xs ys
  | _, _ => Eq
  end.

Inductive relation := Equal | Unequal | Less | AtMost | Greater | AtLeast.

Definition related (r : relation) (s t : term) : Prop :=
  match r with
  | Equal => s = t | Less => order s t = Lt | Greater => order s t = Gt
  | Unequal => s ≠ t | AtLeast => order s t ≠ Lt | AtMost => order s t ≠ Gt
  end.

(** Integers are unbounded here. [None] is an undefined operation. *)
Inductive unary := Negate | Absolute | Invert.
Inductive binary := Add | Subtract | Multiply | Divide | Remainder | Power | And | Or | Xor.

Definition apply_unary (op : unary) (t : term) : option term :=
  match op, t with
  | Negate, Integer a => Some (Integer (- a))
  | Negate, Compound minus f xs => Some (Compound (negb minus) f xs)
  | Absolute, Integer a => Some (Integer (Z.abs a))
  | Invert, Integer a => Some (Integer (- a - 1))
  | _, _ => None
  end.

(** [Z.quot] rounds toward zero, and [a ^ b] is 0 where b is negative. *)
Definition on_integers (op : binary) (a b : Z) : option Z :=
  match op with
  | Add => Some (a + b) | Subtract => Some (a - b) | Multiply => Some (a * b)
  | Divide => if b =? 0 then None else Some (Z.quot a b)
  | Remainder => if b =? 0 then None else Some (Z.rem a b)
  | Power => if (a =? 0) && (b <? 0) then None else Some (a ^ b)
  | And => Some (Z.land a b) | Or => Some (Z.lor a b) | Xor => Some (Z.lxor a b)
  end%Z.

Definition apply_binary (op : binary) (s t : term) : option term :=
  match s, t with Integer a, Integer b => option_map Integer (on_integers op a b) | _, _ => None end.

(** * Literals *)

(** [p] and [-p] have one number, and p/1 and p/2 have two. [Reserved] is for [#universe] and for
    what frameworks are read into, and [Hidden] for the parts of aggregates. [Denied p] is [!p]. *)
Inductive predicate :=
  Positive (p : N) | Negative (p : N) | Falsum | Reserved (p : N) | Hidden (p : N) | Denied (p : predicate).

Notation literal := (predicate * list term)%type.
Definition falsum : literal := (Falsum, []).

Definition complement (l : literal) : option literal :=
  match l with
  | (Positive p, xs) => Some (Negative p, xs)
  | (Negative p, xs) => Some (Positive p, xs)
  | _ => None
  end.

(** A shape is a term with holes, as under [not] or in a query. *)
Inductive shape (A : Type) := Hole | Is (leaf : A) | Apply (minus : bool) (functor : name) (parts : list (shape A)).
Arguments Hole {A}. Arguments Is {A}. Arguments Apply {A}.
Notation pattern A := (predicate * list (shape A))%type.

Inductive fits {A} (value : A → term) : shape A → term → Prop :=
  | fits_hole t : fits value Hole t
  | fits_leaf a : fits value (Is a) (value a)
  | fits_parts m f parts xs : Forall2 (fits value) parts xs → fits value (Apply m f parts) (Compound m f xs).

Definition matches {A} (value : A → term) (p : pattern A) (l : literal) : Prop :=
  fst p = fst l ∧ Forall2 (fits value) (snd p) (snd l).

(** * Rules and their ground instances *)

Inductive operand := Constant (t : term) | Variable_ (v : N).

(** Rules are flat: the parser gives each nested term and each operation a variable of its own. *)
Inductive condition :=
  | Premise (p : predicate) (arguments : list operand)
  | Not (p : pattern operand)
  | Compare (r : relation) (a b : operand)
  | Build (v : operand) (minus : bool) (functor : name) (parts : list operand)
  | Unary (v : operand) (op : unary) (a : operand)
  | Binary (v : operand) (op : binary) (a b : operand)
  | Interval (v low high : operand).

Record rule := { concludes : predicate; operands : list operand; body : list condition }.

(** An assumption is [not K] for each K that matches a pattern, but for some exceptions. *)
Notation assumption := (pattern term * list literal)%type.

Record instance := { head : literal; premises : list literal; assumptions : list assumption }.

Section substitution.
  Context (σ : N → term).

  Definition value (a : operand) : term := match a with Constant t => t | Variable_ v => σ v end.

  Fixpoint fill (s : shape operand) : shape term :=
    match s with Hole => Hole | Is a => Is (value a) | Apply m f parts => Apply m f (map fill parts) end.

  Definition satisfied (c : condition) : Prop :=
    match c with
    | Premise _ _ | Not _ => True
    | Compare r a b => related r (value a) (value b)
    | Build v m f parts => value v = Compound m f (map value parts)
    | Unary v op a => apply_unary op (value a) = Some (value v)
    | Binary v op a b => apply_binary op (value a) (value b) = Some (value v)
    | Interval v low high =>
        ∃ k a b, value v = Integer k ∧ value low = Integer a ∧ value high = Integer b ∧ (a ≤ k ≤ b)%Z
    end.

  Definition premise_of (c : condition) : list literal :=
    match c with Premise p xs => [(p, map value xs)] | _ => [] end.

  Definition assumption_of (c : condition) : list assumption :=
    match c with Not (p, shapes) => [((p, map fill shapes), [])] | _ => [] end.

  Definition instance_of (r : rule) : instance :=
    {| head := (concludes r, map value (operands r));
       premises := flat_map premise_of (body r);
       assumptions := flat_map assumption_of (body r) |}.
End substitution.

(** * Aggregates *)

Inductive function := Count | Sum | PositiveSum | Minimum | Maximum.

Definition amount (t : term) : Z := match t with Integer a => a | _ => 0 end.
Definition extreme (side : comparison) (s t : term) : term := if decide (order s t = side) then s else t.

Definition add_up (f : function) (weights : list term) : term :=
  match f with
  | Count => Integer (Z.of_nat (length weights))
  | Sum => Integer (foldr (λ w, Z.add (amount w)) 0%Z weights)
  | PositiveSum => Integer (foldr (λ w, Z.add (Z.max 0 (amount w))) 0%Z weights)
  | Minimum => foldr (extreme Lt) Supremum weights
  | Maximum => foldr (extreme Gt) Infimum weights
  end.

(** [bounded(G,B)] says that the function of the group [tuples(G,T)] stands in the relation to B.
    G is [shared] terms, and T is [width] terms, the first of which is the tuple's weight. *)
Record aggregate := { bounded : N; tuples : predicate; shared : nat; width : nat; computes : function; demands : relation }.

Definition group_of (a : aggregate) (G : list term) : pattern term := (tuples a, map Is G ++ repeat Hole (width a)).
Definition value_of (a : aggregate) (X : list literal) : term :=
  add_up (computes a) (map (λ l, nth (shared a) (snd l) Infimum) X).

(** There is a rule for each way to be sure of a bound: some tuples are premises, all that are not
    [free] stand under [not], and the bound holds whatever the others do. *)
Inductive way (a : aggregate) : instance → Prop :=
  | be_sure G B sure free :
      length G = shared a → incl sure free → (∀ l, In l free → matches id (group_of a G) l) →
      (∀ X, List.NoDup X → incl sure X → incl X free → related (demands a) (value_of a X) B) →
      way a {| head := (Hidden (bounded a), G ++ [B]); premises := sure; assumptions := [(group_of a G, free)] |}.

Record program := { ground_rules : list instance; rules : list rule; aggregates : list aggregate }.

Definition instances (P : program) (i : instance) : Prop :=
  In i (ground_rules P) ∨
  (∃ r σ, In r (rules P) ∧ (∀ c, In c (body r) → satisfied σ c) ∧ i = instance_of σ r) ∨
  ∃ a, In a (aggregates P) ∧ way a i.

(** * Γ, over each kind of guards *)

Inductive kind := Strong | Seminormal | Weak.

(** The guard [!L] of a weak rule for L. [!#false] has the derivations of [#false], which stands for it. *)
Definition denied (l : literal) : option literal :=
  match fst l with
  | Positive _ | Negative _ => Some (Denied (fst l), snd l)
  | Falsum | Denied _ => Some falsum
  | Reserved _ | Hidden _ => None
  end.

Definition assumes (all : list assumption) (k : literal) : Prop := ∃ a, In a all ∧ matches id (fst a) k ∧ ¬ In k (snd a).

Definition guards (g : kind) (i : instance) (k : literal) : Prop :=
  assumes (assumptions i) k ∨
  (g ≠ Strong ∧ complement (head i) = Some k) ∨
  (g = Weak ∧ denied (head i) = Some k).

(** The least model of the instances that have no guard in S. *)
Inductive derived (g : kind) (I : instance → Prop) (S : literal → Prop) : literal → Prop :=
  | derive i : I i → (∀ p, In p (premises i) → derived g I S p) → (∀ k, guards g i k → ¬ S k) →
               derived g I S (head i).

Notation Γ := (derived Strong).
Notation Γs := (derived Seminormal).

Definition least_fixpoint (F : (literal → Prop) → literal → Prop) (l : literal) : Prop :=
  ∀ X : literal → Prop, F X ⊆ X → X l.

(** * Semantics with one model *)

Record model := { is_true : literal → Prop; is_false : literal → Prop }.

Definition game (proponent opponent falsity : kind) (I : instance → Prop) : model :=
  let T := least_fixpoint (λ X, derived proponent I (derived opponent I X)) in
  {| is_true := T; is_false := λ l, ¬ derived falsity I T l |}.

(** A denial also derives [!L], for each of its premises L that a source can write. *)
Definition with_denied (I : instance → Prop) (i : instance) : Prop :=
  I i ∨ ∃ d l, I d ∧ head d = falsum ∧ In l (premises d) ∧ complement l ≠ None ∧
               i = {| head := (Denied (fst l), snd l); premises := premises d; assumptions := assumptions d |}.

Inductive single := WellFounded | UndercutsOnly | Dung | Graded (proponent opponent : kind).

Definition the_model (s : single) (I : instance → Prop) : model :=
  match s with
  | WellFounded => game Strong Seminormal Seminormal I   (* ΓΓs; also u/a, u/d and u/sa *)
  | UndercutsOnly => game Strong Strong Seminormal I     (* ΓΓ: u/u and u/su *)
  | Dung => game Seminormal Strong Seminormal I          (* ΓsΓ: a/y *)
  | Graded Weak o => game Weak o o (with_denied I)
  | Graded p Weak => game p Weak Weak (with_denied I)
  | Graded p o => game p o o I
  end.

(** * Semantics with several models. Each is given by its true literals. *)

Section several.
  Context (I : instance → Prop).

  Definition complete (T : literal → Prop) : Prop := T ≡ Γ I (Γ I T) ∧ T ⊆ Γ I T.
  Definition grounded (T : literal → Prop) : Prop := complete T ∧ ∀ U, complete U → T ⊆ U.
  Definition preferred (T : literal → Prop) : Prop := complete T ∧ ∀ U, complete U → T ⊆ U → U ⊆ T.

  Definition consistent (T : literal → Prop) : Prop := ¬ T falsum ∧ ∀ l k, complement l = Some k → T l → ¬ T k.
  Definition stable (T : literal → Prop) : Prop := T ≡ Γ I T ∧ consistent T.

  (** In an ABA framework only the assumptions are compared, and otherwise all literals. *)
  Definition is_compared (only : option (list literal)) (l : literal) : Prop := ∀ ls, only = Some ls → In l ls.
  Definition undefined only (T : literal → Prop) (l : literal) : Prop := is_compared only l ∧ Γ I T l ∧ ¬ T l.
  Definition semi_stable only (T : literal → Prop) : Prop :=
    complete T ∧ ∀ U, complete U → undefined only U ⊆ undefined only T → undefined only T ⊆ undefined only U.

  Definition model_of (T : literal → Prop) : model := {| is_true := T; is_false := λ l, ¬ Γ I T l |}.
End several.

Inductive family := Complete | Grounded | Preferred | Stable | SemiStable (only : option (list literal)).

Definition models (f : family) : (instance → Prop) → (literal → Prop) → Prop :=
  match f with
  | Complete => complete | Grounded => grounded | Preferred => preferred | Stable => stable
  | SemiStable only => λ I, semi_stable I only
  end.

(** * Statements and reports *)

Inductive semantics := One (s : single) | Several (f : family) (credulous : bool).
Inductive query := Ground (negated : bool) (l : literal) | Open (p : pattern operand).
Inductive verdict := True_ | False_ | Undefined | Both | Yes | No | Vacuous.
Inductive grade := Contradictory | BasedOnContradiction | NonContradictory.

Record statement := { source : program; under : semantics; queries : list query; stated : list verdict }.

Record answer := { negated : bool; subject : literal; says : verdict; graded : option grade }.

(** In a list of models, [always] is true in each. Each has more that is true, and what is undefined. *)
Inductive report :=
  | Answers (answers : list answer)
  | Models (always : list literal) (each : list (list literal * list literal)) (exhaustive : bool).

(** [L] holds where L is true, and [not L] where L is false. *)
Definition holds (M : model) (negated : bool) : literal → Prop := if negated then is_false M else is_true M.

Definition has_verdict (s : semantics) (I : instance → Prop) (negated : bool) (l : literal) (v : verdict) : Prop :=
  match s with
  | One s =>
      let yes := holds (the_model s I) negated l in
      let no := holds (the_model s I) (negb negated) l in
      match v with
      | True_ => yes ∧ ¬ no | False_ => ¬ yes ∧ no | Undefined => ¬ yes ∧ ¬ no | Both => yes ∧ no | _ => False
      end
  | Several f credulous =>
      let yes T := holds (model_of I T) negated l in
      match credulous, v with
      | true, Yes => ∃ T, models f I T ∧ yes T
      | true, No => ∀ T, models f I T → ¬ yes T
      | false, Yes => (∃ T, models f I T) ∧ ∀ T, models f I T → yes T
      | false, No => ∃ T, models f I T ∧ ¬ yes T
      | false, Vacuous => ∀ T, ¬ models f I T
      | _, _ => False
      end
  end.

Definition has_grade (M : model) (l : literal) (g : grade) : Prop :=
  let contradicted := l = falsum ∨ ∃ k, complement l = Some k ∧ is_true M k in
  is_true M l ∧
  match g with
  | Contradictory => contradicted
  | BasedOnContradiction => ¬ contradicted ∧ is_false M l
  | NonContradictory => ¬ contradicted ∧ ¬ is_false M l
  end.

Definition is_visible (p : predicate) : bool := match p with Hidden _ | Denied _ => false | _ => true end.

Section truth.
  Context (s : statement).
  Let I := instances (source s).

  Definition true_answer (a : answer) : Prop :=
    has_verdict (under s) I (negated a) (subject a) (says a) ∧
    ∀ g, graded a = Some g → ∃ one, under s = One one ∧ has_grade (the_model one I) (subject a) g.

  (** With no query, the statement asks about every visible literal. *)
  Definition asks_for_all (l : literal) : Prop :=
    (queries s = [] ∧ is_visible (fst l) = true) ∨ ∃ p σ, In (Open p) (queries s) ∧ matches (value σ) p l.

  Definition ground_queries : list (bool * literal) :=
    flat_map (λ q, match q with Ground n l => [(n, l)] | Open _ => [] end) (queries s).

  Definition true_report (r : report) : Prop :=
    Forall2 (λ q v, has_verdict (under s) I (fst q) (snd q) v) ground_queries (stated s) ∧
    match r, under s with
    | Answers answers, _ =>
        let answered n l := ∃ a, In a answers ∧ negated a = n ∧ subject a = l in
        (∀ a, In a answers → true_answer a) ∧
        (∀ n l, In (Ground n l) (queries s) → answered n l) ∧
        (∀ l, asks_for_all l → answered false l ∨ has_verdict (under s) I false l False_)
    | Models always each exhaustive, Several f _ =>
        let T m l := In l always ∨ In l (fst m) in
        (∀ m, In m each → models f I (T m) ∧ ∀ l, In l (snd m) ↔ Γ I (T m) l ∧ ¬ T m l) ∧
        ForallOrdPairs (λ m m', ¬ (T m ≡ T m')) each ∧
        (exhaustive = true → ∀ U, models f I U → ∃ m, In m each ∧ U ≡ T m)
    | Models _ _ _, One _ => False
    end.
End truth.
