(** * What a certificate states

    [stated] reads the tables as a signature, a kinding, assumptions and items. It looks at no
    derivation. This is what the checker's theorem is about, and what [--claims] prints. *)

From Coq Require Import NArith Arith Bool List FMapPositive.
From Tycert Require Import Rules Semantics Certificate Variance.
Import ListNotations.

Definition table A := id -> option A.

(** Reads each row, given the earlier ones. *)
Definition tabulate {A B} (read : table B -> A -> option B) (rows : list A) : option (table B) :=
  let get found i := PositiveMap.find (N.succ_pos i) found in
  (fix go rows next found :=
     match rows with
     | [] => Some (get found)
     | row :: rows => b <- read (get found) row ;; go rows (Pos.succ next) (PositiveMap.add next b found)
     end) rows 1%positive (PositiveMap.empty B).

Definition traverse {A B} (f : A -> option B) :=
  fix go l := match l with [] => Some [] | a :: l => b <- f a ;; bs <- go l ;; Some (b :: bs) end.

Definition optional {A B} (f : A -> option B) (a : option A) : option (option B) :=
  match a with Some a => option_map Some (f a) | None => Some None end.

Definition second {A B C} (f : B -> option C) (ab : A * B) := option_map (pair (fst ab)) (f (snd ab)).

Definition read_type (types : table type) (row : type_row) : option type :=
  match row with
  | RBound i => Some (TBound i)
  | RFree α => Some (TVar α)
  | RCon c parts => option_map (TCon c) (traverse types parts)
  end.

Definition read_kind (types : table type) (row : kind_row) : option kind :=
  option_map (Kind (kind_sort row) (kind_low row) (kind_high row)) (traverse (second types) (kind_relation row)).

Definition read_row (kinds : table kind) : list (option id) -> option (list kind) :=
  traverse (fun κ => match κ with Some κ => kinds κ | None => Some Any end).

Definition read_form (row : form_row) : form :=
  match row with FTuple _ => Tuple | FArray _ => Array | FRecord d => Constructor d 0 | FOther f => f end.

Fixpoint renumber (f : nat -> nat) (p : pattern) : pattern :=
  match p with
  | PVar i => PVar (f i)
  | PForm c ps => PForm c (map (renumber f) ps)
  | PAlias p i => PAlias (renumber f p) (f i)
  | POr p q => POr (renumber f p) (renumber f q)
  | _ => p
  end.

Fixpoint in_sequence (before : nat) (ps : list pattern) : list pattern :=
  match ps with
  | [] => []
  | p :: ps => renumber (fun i => i + before) p :: in_sequence (length (variables p) + before) ps
  end.

Definition read_pattern (forms : table form_row) (patterns : table pattern) (row : pattern_row) :=
  match row with
  | QAny => Some PAny
  | QVar => Some (PVar 0)
  | QConst c => Some (PConst c)
  | QRange low high => Some (PRange low high)
  | QForm f ps => f <- forms f ;; ps <- traverse patterns ps ;; Some (PForm (read_form f) (in_sequence 0 ps))
  | QAlias p => p <- patterns p ;; Some (PAlias p (length (variables p)))
  | QOr p q order => p <- patterns p ;; q <- patterns q ;; Some (POr p (renumber (fun i => nth i order 0) q))
  end.

Definition read_term (forms : table form_row) (patterns : table pattern) (terms : table term) (row :
  term_row) :=
  let cases := traverse (fun c =>
    p <- patterns (case_pattern c) ;; g <- optional terms (case_guard c) ;; e <- terms (case_body c) ;;
    Some (p, g, e)) in
  match row with
  | EBound i => Some (Bound i)
  | EFree x => Some (Var x)
  | EConst c => Some (Const c)
  | EAbs e => option_map Abs (terms e)
  | EApp e1 e2 => e1 <- terms e1 ;; option_map (App e1) (terms e2)
  | ELet e1 e2 => e1 <- terms e1 ;; option_map (LetIn e1) (terms e2)
  | ERec bindings => option_map (Rec (map fst bindings)) (traverse terms (map snd bindings))
  | EForm f es => f <- forms f ;; option_map (Form (read_form f)) (traverse terms es)
  | EMatch e cs => e <- terms e ;; option_map (Match e) (cases cs)
  | ECases cs => option_map Cases (cases cs)
  | ETry e cs => e <- terms e ;; option_map (Try e) (cases cs)
  end.

Record tables := {
  type_table : table type; kind_table : table kind; scheme_table : table scheme;
  form_table : table form_row; pattern_table : table pattern; term_table : table term
}.

Definition as_table {A} : list A -> option (table A) := tabulate (fun _ => Some).

Definition read_tables (c : certificate) : option tables :=
  types <- tabulate read_type (type_rows c) ;;
  kinds <- tabulate (fun _ => read_kind types) (kind_rows c) ;;
  schemes <- tabulate (fun _ row => κs <- read_row kinds (scheme_kinds row) ;;
                                    option_map (Scheme κs) (types (scheme_body row))) (scheme_rows c) ;;
  forms <- as_table (form_rows c) ;;
  patterns <- tabulate (read_pattern forms) (pattern_rows c) ;;
  terms <- tabulate (read_term forms patterns) (term_rows c) ;;
  Some (Build_tables types kinds schemes forms patterns terms).

Record program := {
  signature_of : signature; assumed_kinds : kenv; assumed : env; items : list item
}.

Section Program.
Variable t : tables.

Definition read_polytype (σ : polytype) : option scheme :=
  match σ with Mono τ => option_map (Scheme []) (type_table t τ) | Poly σ => scheme_table t σ end.

Definition read_constructor (row : constructor_row) : option constructor :=
  κs <- traverse (kind_table t) (row_hidden row) ;;
  option_map (Holding κs) (traverse (second (type_table t)) (row_operands row)).

Definition read_declaration (row : declaration_row) : option declaration :=
  let holding cs := option_map (Data (repeat Absent (arity row))) (traverse read_constructor cs) in
  match defined_as row with
  | Assumed ps => Some (Data ps [])
  | Variant cs => holding cs
  | Fields c => holding [c]
  end.

(** Variables take the atoms from [next] on. *)
Fixpoint numbered (next : atom) (σs : list scheme) : env :=
  match σs with [] => [] | σ :: σs => (next, σ) :: numbered (N.succ next) σs end.

Fixpoint read_items (next : atom) (rows : list item_row) : option (list item) :=
  match rows with
  | [] => Some []
  | row :: rows =>
      e <- term_table t (item_term row) ;; σ <- read_polytype (claimed (item_claim row)) ;;
      match item_binder row with
      | Nothing => option_map (cons (Evaluate e σ)) (read_items next rows)
      | Named => option_map (cons (Define next e σ)) (read_items (N.succ next) rows)
      | Pattern d =>
          p <- pattern_table t (left_pattern d) ;; σs <- traverse read_polytype (left_types d) ;;
          option_map (cons (Destructure p (numbered next σs) e σ)) (read_items (next + N.of_nat (length σs))%N rows)
      end
  end.

Definition read_program (c : certificate) : option program :=
  data <- traverse read_declaration (declaration_rows c) ;;
  exceptions <- traverse read_constructor (exception_rows c) ;;
  K <- traverse (second (kind_table t)) (kinding_rows c) ;;
  σs <- traverse read_polytype (assumption_rows c) ;;
  items <- read_items (N.of_nat (length σs)) (item_rows c) ;;
  Some (Build_program (with_variances (Signature (is_ocaml c) data exceptions)) K (numbered 0%N σs) items).
End Program.

Definition stated (c : certificate) : option program := t <- read_tables c ;; read_program t c.

(** Every claim of the program has a derivation in DM, and one in DM'. *)
Definition derivable (p : program) : Prop :=
  let Δ := signature_of p in
  well_typed dm (assumed_kinds p) (assumed p) (items p) /\
  well_typed dm'_scheme (assumed_kinds p) (assumed p) (items p).
