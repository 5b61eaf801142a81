(** * A certificate as data

    The tables of format version 1, without names and source positions, and without what belongs
    to objects, coercions and HM(X). The reader fills them in, and checks nothing about them. *)

From Coq Require Import NArith String List.
From Tycert Require Import Rules.

(** The number of a row. *)
Definition id := N.

Inductive type_row := RBound (i : nat) | RFree (α : atom) | RCon (c : tycon) (parts : list id).

Record kind_row := {
  kind_sort : sort; kind_low : list label; kind_high : option (list label);
  kind_relation : list (label * id)
}.

Record scheme_row := { scheme_kinds : list (option id); scheme_body : id }.
Inductive polytype := Mono (τ : id) | Poly (σ : id).

Record constructor_row := { row_hidden : list id; row_operands : list (bool * id) }.
Inductive definition :=
| Assumed (assumed : list position)
| Variant (cs : list constructor_row)
| Fields (c : constructor_row).
Record declaration_row := { arity : nat; defined_as : definition }.

(** A form of the rules, or one about which a certificate says more. *)
Inductive form_row := FTuple (n : nat) | FArray (n : nat) | FRecord (d : nat) | FOther (f : form).

Inductive pattern_row :=
| QAny | QVar | QConst (c : literal) | QRange (low high : N) | QForm (f : id) (ps : list id)
| QAlias (p : id) | QOr (p q : id) (order : list nat).

Record case_row := { case_names : nat; case_pattern : id; case_guard : option id; case_body : id }.

Inductive term_row :=
| EBound (i : nat) | EFree (x : atom) | EConst (c : literal) | EAbs (e : id) | EApp (e1 e2 : id)
| ELet (e1 e2 : id) | ERec (bindings : list (bool * id)) | EForm (f : id) (es : list id)
| EMatch (e : id) (cs : list case_row) | ECases (cs : list case_row) | ETry (e : id) (cs : list case_row).

(** One choice for "∀ ā ∉ L", where L is the atoms below [avoid]. *)
Record choice := { avoid : N; chosen : list atom }.
Record claim_row := { claimed : polytype; generalised : option choice }.
Record kinding_row := { new_atoms : choice; new_kinds : list (option id) }.
Record bindings_row := { pattern_root : id; bound_types : list polytype; bound_choice : choice }.
Record cases_row := { cases_kinding : option kinding_row; cases_patterns : list bindings_row }.

Inductive pattern_rule :=
| ByAny | ByVariable (αs : list atom) | ByLiteral | BySplit (arguments : list id)
| ByAlias (αs : list atom) | ByOr | BySame.
Record pattern_step := {
  pattern_by : pattern_rule; pattern_of : id; pattern_type : id; pattern_premises : list id
}.

Inductive rule :=
| ByVar (arguments : list id) | ByTaut | ByInst (βs : option choice) (arguments : list id)
| ByGen (αs : choice) | ByKindGC (k : kinding_row) | ByConst | ByAbs (x : choice) | ByApp
| ByLet (c : claim_row) (x : choice)
| ByRec (fs : choice) (cs : list claim_row) (arguments : list id)
| ByForm (arguments : list id) | ByMatch (c : claim_row) (arguments : list id) (cs : cases_row)
| ByFunction (cs : cases_row) | ByTry (cs : cases_row).
Record step_row := { step_by : rule; step_term : id; step_type : polytype; premises : list id }.

Record destructuring := {
  left_names : nat; left_pattern : id; left_kinding : option kinding_row;
  left_arguments : list id; left_root : id; left_types : list polytype
}.
Inductive binder_row := Nothing | Named | Pattern (d : destructuring).
Record item_row := { item_binder : binder_row; item_term : id; item_claim : claim_row; item_root : id }.

Record certificate := {
  is_dm : bool;
  is_ocaml : bool;
  label_rows : list string;
  declaration_rows : list declaration_row;
  exception_rows : list constructor_row;
  assumption_rows : list polytype;
  kinding_rows : list (atom * id);
  type_rows : list type_row;
  kind_rows : list kind_row;
  scheme_rows : list scheme_row;
  form_rows : list form_row;
  pattern_rows : list pattern_row;
  term_rows : list term_row;
  pattern_step_rows : list pattern_step;
  step_rows : list step_row;
  item_rows : list item_row
}.
