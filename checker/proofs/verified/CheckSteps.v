(** * Checking the derivation of a term

    A function for each rule. Each takes the term and the scheme that the step is relied on for. *)

From Tycert Require Export CheckPatterns Contexts.

(** Whether a step derives a scheme for a term. The flag is true just under a binder. *)
Definition checker := context -> bool -> term -> id -> scheme -> bool.

Section Steps.
Context {Δ : signature}.
Variables (declarative : bool) (t : tables) (steps : table step_row).
Variables (pattern_steps : table pattern_step) (pattern_fuel : nat).

Definition stated_by (i : id) : option scheme := s <- steps i ;; read_polytype t (step_type s).

Definition instance_by (c : context) (σ : scheme) (arguments : list id) : option type :=
  τs <- traverse (type_table t) arguments ;; instantiate (kinds_of c) σ τs.

Definition schemes_of (σs : list polytype) := traverse (read_polytype t) σs.

(** K ⊢ patterns : σ ⇒ σss, by the pattern steps [roots]. *)
Definition check_patterns c (k : option kinding_row) arguments σ ps (roots : list id) σss : bool :=
  κs <- match k with Some k => read_row (kind_table t) (new_kinds k) | None => Some [] end ;?
  '(c', βs) <- with_kinds c (option_map new_atoms k) κs (scheme_atoms σ ++ flat_map schemes_atoms σss) ;?
  τ <- instance_by c' σ arguments ;?
  are_valid (length κs) κs && forallb (forallb is_well_formed) σss &&
  pairwise (fun p σs => pairwise Nat.eqb (variables p) (seq 0 (length σs))) ps σss &&
  is_kinded (kinds_of c') τ (handled ps) &&
  threewise (fun p root σs =>
    matching_at t pattern_steps (kinds_of c') (kinding βs κs) σs pattern_fuel p root τ)
            ps roots σss.

Section Rules.
Variable premise : checker.

Definition typed_by c e i τ := premise c false e i ([] ▷ τ).

Definition check_claim (c : context) (row : claim_row) (e : term) (i : id) (σ : scheme) : bool :=
  if declarative then match generalised row with None => premise c true e i σ | Some _ => false end
  else '(c', αs) <- with_kinds c (generalised row) (kinds σ) (scheme_atoms σ) ;?
       premise c' true e i ([] ▷ type_at αs (body σ)) && is_allowed e σ.

Fixpoint check_branches c τ (cs : list case) (rows : list bindings_row) σss (premises : list id) : bool :=
  match cs, rows, σss, premises with
  | [], [], [], [] => true
  | (_, guard, e) :: cs, row :: rows, σs :: σss, i :: premises =>
      c' <- with_variables c (bound_choice row) σs ;?
      match guard, premises with
      | None, _ => typed_by c' e i τ && check_branches c τ cs rows σss premises
      | Some g, i' :: premises =>
          typed_by c' g i (TBase Bool) && typed_by c' e i' τ && check_branches c τ cs rows σss premises
      | Some _, [] => false
      end
  | _, _, _, _ => false
  end.

(** [cs] take a [σ] to a [τ], in a step that concludes [whole]. *)
Definition check_cases c (whole : type) (row : cases_row) arguments σ cs premises τ : bool :=
  let rows := cases_patterns row in
  σss <- traverse (fun row => schemes_of (bound_types row)) rows ;?
  check_patterns (avoiding c (atoms whole)) (cases_kinding row) arguments σ (heads cs) (map pattern_root rows) σss &&
  check_branches c τ cs rows σss premises.

(** Each scheme takes its share of the arguments. *)
Fixpoint instances_by c (σs : list scheme) (arguments : list id) : option (list type) :=
  match σs with
  | [] => if is_nil arguments then Some [] else None
  | σ :: σs =>
      τ <- instance_by c σ (firstn (length (kinds σ)) arguments) ;;
      τs <- instances_by c σs (skipn (length (kinds σ)) arguments) ;; Some (τ :: τs)
  end.

Definition check_rec c fs (rows : list claim_row) arguments flags es premises τ : bool :=
  σs <- schemes_of (map claimed rows) ;?
  c' <- with_variables (avoiding c (atoms τ)) fs σs ;?
  τs <- instances_by c σs arguments ;?
  same_type τ (bundle τs) && pairwise (fun flag σ => flag || is_nil (kinds σ)) flags σs &&
  (length premises =? length rows) &&
  threewise (fun e by_step => check_claim c' (fst by_step) e (snd by_step)) es (combine rows premises) σs.

(** The rules that conclude a type. *)
Definition check_type_rule c (r : rule) (e : term) (premises : list id) (τ : type) : bool :=
  match r, e, premises with
  | ByVar arguments, _, [] =>
      σ <- look_up c e ;? υ <- instance_by c σ arguments ;?
      negb declarative && is_well_formed σ && same_type τ υ
  | ByConst, Const l, [] => same_type τ (TBase (base_of l))
  | ByAbs x, Abs e, [i] =>
      match τ with
      | a --> b => c' <- with_variables c x [[] ▷ a] ;? premise c' true e i ([] ▷ b)
      | _ => false
      end
  | ByApp, App e1 e2, [i1; i2] =>
      σ <- stated_by i2 ;? typed_by c e1 i1 (body σ --> τ) && typed_by c e2 i2 (body σ)
  | ByRec fs rows arguments, Rec flags es, _ => check_rec c fs rows arguments flags es premises τ
  | ByForm arguments, Form f es, _ =>
      υs <- read_arguments t arguments ;? '(τs, υ) <- as_expression (kinds_of c) f (length es) υs ;?
      same_type τ υ && threewise (typed_by c) es premises τs
  | ByMatch claim arguments row, Match e cs, i :: premises =>
      σ <- read_polytype t (claimed claim) ;?
      check_claim (avoiding c (atoms τ)) claim e i σ && check_cases c τ row arguments σ cs premises τ
  | ByFunction row, Cases cs, _ =>
      match τ with a --> b => check_cases c τ row [] ([] ▷ a) cs premises b | _ => false end
  | ByTry row, Try e cs, i :: premises =>
      typed_by c e i τ && check_cases c τ row [] ([] ▷ TBase Exn) cs premises τ
  | _, _, _ => false
  end.

Definition check_taut c e σ : bool :=
  σ' <- look_up c e ;? is_well_formed σ' && same_scheme σ σ'.

Definition check_inst c βs arguments e i σ : bool :=
  general <- stated_by i ;?
  '(c', βs) <- with_kinds c βs (kinds σ) (scheme_atoms general ++ scheme_atoms σ) ;?
  τ <- instance_by c' general arguments ;?
  same_type τ (type_at βs (body σ)) && premise c false e i general.

Definition check_gen c (f : choice) e i σ : bool :=
  let κs := firstn (length (chosen f)) (kinds σ) in
  let rest := skipn (length (chosen f)) (kinds σ) in
  '(c', αs) <- with_kinds c (Some f) κs (scheme_atoms (rest ▷ body σ)) ;?
  are_valid (length κs) κs && premise c' true e i (kinds_at αs rest ▷ type_at αs (body σ)).

Definition check_kind_gc c (k : kinding_row) e i σ : bool :=
  κs <- read_row (kind_table t) (new_kinds k) ;?
  '(c', _) <- with_kinds c (Some (new_atoms k)) κs (scheme_atoms σ) ;?
  are_valid (length κs) κs && premise c' false e i σ.

Definition check_let c claim x e premises σ : bool :=
  match e, premises with
  | LetIn e1 e2, [i1; i2] =>
      bound <- read_polytype t (claimed claim) ;? c' <- with_variables c x [bound] ;?
      check_claim (avoiding c (scheme_atoms σ)) claim e1 i1 bound && premise c' false e2 i2 σ
  | _, _ => false
  end.

Definition sole (premises : list id) := match premises with [i] => Some i | _ => None end.

Definition check_rule c (under_binder : bool) e (s : step_row) σ : bool :=
  match step_by s with
  | ByTaut => declarative && is_nil (premises s) && check_taut c e σ
  | ByInst βs arguments => i <- sole (premises s) ;? declarative && check_inst c βs arguments e i σ
  | ByGen αs => i <- sole (premises s) ;? declarative && check_gen c αs e i σ
  | ByKindGC k => i <- sole (premises s) ;? (declarative || under_binder) && check_kind_gc c k e i σ
  | ByLet claim x => check_let c claim x e (premises s) σ
  | r => is_nil (kinds σ) && check_type_rule c r e (premises s) (body σ)
  end.
End Rules.

Fixpoint check_step (fuel : nat) c under_binder e i σ {struct fuel} : bool :=
  match fuel with
  | 0 => false
  | S fuel =>
      s <- steps i ;? σ' <- read_polytype t (step_type s) ;?
      same_scheme σ σ' && check_rule (check_step fuel) c under_binder e s σ && is_allowed e σ
  end.

Fixpoint check_items (fuel : nat) c (rows : list item_row) (items : list item) : bool :=
  match rows, items with
  | [], [] => true
  | row :: rows, item :: items =>
      let claim e σ := check_claim (check_step fuel) c (item_claim row) e (item_root row) σ in
      match item, item_binder row with
      | Evaluate e σ, _ => claim e σ && check_items fuel c rows items
      | Define x e σ, _ => claim e σ && check_items fuel (defining c [(x, σ)]) rows items
      | Destructure p defined e σ, Pattern d =>
          claim e σ &&
          check_patterns c (left_kinding d) (left_arguments d) σ [p] [left_root d] [map snd defined] &&
          check_items fuel (defining c defined) rows items
      | _, _ => false
      end
  | _, _ => false
  end.
End Steps.
