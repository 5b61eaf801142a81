(** * The conditions of the format that the rules do not need

    Rows that nothing uses are well formed too, steps form trees, and a premise is about the very
    row that its rule names. The theorem holds without these tests. They make the checker reject
    what the kernel rejects, and keep its time in proportion to the certificate. *)

From Coq Require Import FMapPositive.
From Tycert Require Import Decide Contexts.

Definition rising (ns : list nat) : bool := pairwise Nat.ltb (removelast ns) (tl ns).

Section Rows.
Context {Δ : signature}.
Variables (c : certificate) (t : tables).

Definition known (ls : list label) := let n := length (label_rows c) in forallb (fun l => l <? n) ls.

Definition type_row_ok (row : type_row) : bool :=
  match row with
  | RCon (CData d) parts => D <- nth_error (declaration_rows c) d ;? (arity D =? length parts)
  | RCon CTuple [_] => false
  | RCon CArray _ => stateful
  | _ => true
  end.

Definition kind_row_ok (row : kind_row) : bool :=
  let high := match kind_high row with Some ls => ls | None => [] end in
  κ <- read_kind (type_table t) row ;?
  rising (kind_low row) && rising high && known (kind_low row ++ high ++ map fst (kind_relation row)) &&
    is_coherent κ.

Definition scheme_row_ok (row : scheme_row) : bool :=
  κs <- read_row (kind_table t) (scheme_kinds row) ;? τ <- type_table t (scheme_body row) ;?
  negb (is_nil κs) && is_well_formed (κs ▷ τ).

Definition declaration_row_ok (row : declaration_row) : bool :=
  match defined_as row with
  | Assumed ps => length ps =? arity row
  | Variant _ => true
  | Fields fields => negb (is_nil (row_operands fields))
  end.

Definition has_field (d i : nat) : bool :=
  D <- nth_error (declaration_rows c) d ;?
  match defined_as D with Fields fields => i <? length (row_operands fields) | _ => false end.

Definition form_row_ok (row : form_row) : bool :=
  match row with
  | FTuple n => 2 <=? n
  | FArray _ => stateful
  | FRecord d => has_field d 0
  | FOther (Constructor d i) =>
      D <- nth_error (declaration_rows c) d ;? match defined_as D with Variant cs => i <? length cs | _ =>
        false end
  | FOther (Construct _ i | LetException i) => i <? length exceptions
  | FOther (Field d i) => has_field d i
  | FOther (Assign d i) => has_field d i && mutable (Constructor d 0) i
  | FOther (Update d fields) => negb (is_nil fields) && rising fields && forallb (has_field d) fields
  | FOther (Tag l) => known [l]
  | FOther (ConstantTag l) => stateful && known [l]
  | FOther (Get l) => negb stateful && known [l]
  | FOther (Structure ls) => negb stateful && known ls && distinct Nat.eqb ls
  | FOther _ => true
  end.

Definition catches_nothing (p : id) := p <- pattern_table t p ;? negb (catches p).

Definition pattern_row_ok (row : pattern_row) : bool :=
  match row with
  | QForm f ps =>
      f <- form_table t f ;?
      forallb catches_nothing ps &&
      match read_form f with
      | Tuple | Array | Lazy | Construct _ _ | Tag _ | ConstantTag _ | Raise => true
      | _ => false
      end
  | QAlias p => catches_nothing p
  | QOr p q order =>
      p <- pattern_table t p ;? q <- pattern_table t q ;?
      let n := length (variables p) in
      (length (variables q) =? n) && (length order =? n) && subset Nat.eqb (seq 0 n) order
  | _ => true
  end.

Definition term_row_ok (row : term_row) : bool :=
  match row with ERec [] | EMatch _ [] | ECases [] | ETry _ [] => false | _ => true end.

Definition rows_ok : bool :=
  distinct String.eqb (label_rows c) && increasing 0 (map fst (kinding_rows c)) &&
  forallb type_row_ok (type_rows c) && forallb kind_row_ok (kind_rows c) &&
  forallb scheme_row_ok (scheme_rows c) && forallb declaration_row_ok (declaration_rows c) &&
  forallb form_row_ok (form_rows c) && forallb pattern_row_ok (pattern_rows c) &&
  forallb term_row_ok (term_rows c).

(** ** Derivations *)

(** Each of the rows is used exactly once, and as a premise only by a later row. *)
Definition forest {A} (premises_of : A -> list id) (rows : list A) (roots : list id) : bool :=
  let use before seen i :=
    seen <- seen ;;
    if N.ltb i before && negb (PositiveMap.mem (N.succ_pos i) seen)
    then Some (PositiveMap.add (N.succ_pos i) tt seen) else None in
  let '(count, seen) :=
    fold_left (fun '(n, seen) row => (N.succ n, fold_left (use n) (premises_of row) seen))
              rows (0%N, Some (PositiveMap.empty _)) in
  seen <- fold_left (use count) roots seen ;? (PositiveMap.cardinal seen =? length rows).

Variables (terms : table term_row) (patterns : table pattern_row).
Variables (steps : table step_row) (pattern_steps : table pattern_step).

Definition about_term (i e : id) := s <- steps i ;? N.eqb (step_term s) e.
Definition about_pattern (i p : id) := s <- pattern_steps i ;? N.eqb (pattern_of s) p.

Definition takes (f : id) (operands : list id) : bool :=
  f <- form_table t f ;? match f with FTuple n | FArray n => n =? length operands | _ => true end.

Definition case_parts (cs : list case_row) : list id :=
  flat_map (fun c => match case_guard c with Some g => [g; case_body c] | None => [case_body c] end) cs.

Definition parts_of (row : term_row) : list id :=
  match row with
  | EBound _ | EFree _ | EConst _ => []
  | EAbs e => [e]
  | EApp e1 e2 | ELet e1 e2 => [e1; e2]
  | ERec bindings => map snd bindings
  | EForm _ es => es
  | EMatch e cs | ETry e cs => e :: case_parts cs
  | ECases cs => case_parts cs
  end.

Definition bindings_of (s : step_row) : list bindings_row :=
  match step_by s with ByMatch _ _ row | ByFunction row | ByTry row => cases_patterns row | _ => [] end.

Definition step_ok (s : step_row) : bool :=
  row <- terms (step_term s) ;?
  match step_by s with
  | ByInst _ _ | ByGen _ | ByKindGC _ => pairwise about_term (premises s) [step_term s]
  | _ =>
      pairwise about_term (premises s) (parts_of row) &&
      match row with
      | EForm f es => takes f es
      | EMatch _ cs | ECases cs | ETry _ cs =>
          pairwise (fun b c => about_pattern (pattern_root b) (case_pattern c) &&
                               (length (bound_types b) =? case_names c)) (bindings_of s) cs
      | _ => true
      end
  end.

Definition pattern_step_ok (s : pattern_step) : bool :=
  row <- patterns (pattern_of s) ;?
  match pattern_by s, row with
  | BySplit _, QForm f ps => takes f ps && pairwise about_pattern (pattern_premises s) ps
  | ByAlias _, QAlias p => forallb (fun i => about_pattern i p) (pattern_premises s)
  | ByOr, QOr p q _ => pairwise about_pattern (pattern_premises s) [p; q]
  | _, _ => true
  end.

Definition destructurings :=
  flat_map (fun row => match item_binder row with Pattern d => [d] | _ => [] end) (item_rows c).

Definition derivations_ok : bool :=
  forest premises (step_rows c) (map item_root (item_rows c)) &&
  forest pattern_premises (pattern_step_rows c)
         (map left_root destructurings ++ map pattern_root (flat_map bindings_of (step_rows c))) &&
  forallb step_ok (step_rows c) && forallb pattern_step_ok (pattern_step_rows c) &&
  forallb (fun row => about_term (item_root row) (item_term row)) (item_rows c) &&
  forallb (fun d => about_pattern (left_root d) (left_pattern d) &&
    (length (left_types d) =? left_names d)) destructurings.
End Rows.
