(** * Tests for the side conditions, each with the lemma that it is sound *)

From Tycert Require Export Positions Semantics Certificate Variance Statement.

Notation "x <- a ;? b" := (match a with Some x => b | None => false end)
  (at level 61, a at next level, right associativity).
Notation "' p <- a ;? b" := (match a with Some p => b | None => false end)
  (at level 61, p pattern, a at next level, right associativity).

(** Takes apart each test that is known to have passed. *)
Ltac passed :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : false = true |- _ => discriminate H
  | H : None = Some _ |- _ => discriminate H
  | H : Some _ = Some _ |- _ => inv H
  | H : match ?x with _ => _ end = true |- _ => destruct x eqn:?
  | H : match ?x with _ => _ end = Some _ |- _ => destruct x eqn:?
  end.

Definition pairwise {A B} (test : A -> B -> bool) :=
  fix go la lb :=
    match la, lb with [], [] => true | a :: la, b :: lb => test a b && go la lb | _, _ => false end.

Lemma pairwise_sound {A B} (test : A -> B -> bool) la : forall lb,
  pairwise test la lb = true -> Forall2 (fun a b => test a b = true) la lb.
Proof. induction la; intros [|] H; simpl in H; passed; auto. Qed.

Definition is_nil {A} (l : list A) := match l with [] => true | _ => false end.

Lemma is_nil_sound {A} (l : list A) : is_nil l = true -> l = [].
Proof. now destruct l. Qed.

Section Lists.
Context {A} (same : A -> A -> bool).
Definition subset l l' := forallb (fun a => existsb (same a) l') l.
Fixpoint distinct l := match l with [] => true | a :: l => negb (existsb (same a) l) && distinct l end.

Lemma subset_sound l l' : (forall a b, same a b = true -> a = b) -> subset l l' = true -> incl l l'.
Proof. unfold subset. rewrite forallb_forall. now intros E H a (b & ? & ->%E)%H%existsb_exists. Qed.

Lemma distinct_sound l : (forall a, same a a = true) -> distinct l = true -> NoDup l.
Proof.
  intros R. induction l; simpl; intros H; passed; constructor; auto.
  intros I. now rewrite (proj2 (existsb_exists _ _)) in H by eauto.
Qed.

Lemma pairwise_equal l l' :
  (forall a b, In a l -> same a b = true -> a = b) -> pairwise same l l' = true -> l = l'.
Proof. intros E H%pairwise_sound. induction H; f_equal; auto with datatypes. Qed.
End Lists.

Lemma numbers_subset l l' : subset Nat.eqb l l' = true -> incl l l'.
Proof. apply subset_sound, Nat.eqb_eq. Qed.

Lemma numbers_equal l l' : pairwise Nat.eqb l l' = true -> l = l'.
Proof. apply pairwise_equal. intros a b _. apply Nat.eqb_eq. Qed.

Fixpoint same_type (τ τ' : type) : bool :=
  match τ, τ' with
  | TBound i, TBound j => i =? j
  | TVar α, TVar β => N.eqb α β
  | TCon c τs, TCon c' τs' => if tycon_eq c c' then pairwise same_type τs τs' else false
  | _, _ => false
  end.

Lemma same_type_sound τ : forall τ', same_type τ τ' = true -> τ = τ'.
Proof.
  by_type τ; intros [] H; passed; f_equal; auto;
    [now apply Nat.eqb_eq | now apply N.eqb_eq | eauto using pairwise_equal].
Qed.

Definition same_option {A} (same : A -> A -> bool) a b :=
  match a, b with Some a, Some b => same a b | None, None => true | _, _ => false end.

Definition same_at (js : list nat) (τs τs' : list type) :=
  forallb (fun j => same_option same_type (nth_error τs j) (nth_error τs' j)) js.

Lemma same_at_sound js τs τs' : same_at js τs τs' = true -> select js τs = select js τs'.
Proof.
  unfold same_at, same_option. rewrite forallb_forall. intros H. apply map_ext_in. intros j E%H.
  passed; f_equal. now apply same_type_sound.
Qed.

Definition same_entry (a b : label * type) := (fst a =? fst b) && same_type (snd a) (snd b).

Lemma entries_subset R R' : subset same_entry R R' = true -> incl R R'.
Proof.
  apply subset_sound. now intros [] [] [?%Nat.eqb_eq ?%same_type_sound]%andb_prop; simpl in *; subst.
Qed.

Definition same_sort s s' := match s, s' with Ksum, Ksum | Kprod, Kprod => true | _, _ => false end.

Definition is_proper n τs := forallb (fun i => i <? n) (flat_map indices τs).

Definition is_within (high high' : option (list label)) :=
  match high, high' with _, None => true | Some ls, Some ls' => subset Nat.eqb ls ls' | None, _ => false end.

Lemma is_within_sound high high' : is_within high high' = true -> within high high'.
Proof. destruct high, high'; simpl; auto using numbers_subset. easy. Qed.

Section Conditions.
Context {Δ : signature}.

Definition does_entail (κ κ' : kind) : bool :=
  match κ, κ' with
  | _, Any => true
  | Kind s low high R, Kind s' low' high' R' =>
      same_sort s s' && subset Nat.eqb low' low && is_within high high' &&
      subset same_entry (filter (fun '(l, _) => remembers high l) R') R
  | Any, _ => false
  end.

Lemma does_entail_sound κ κ' : does_entail κ κ' = true -> entails κ κ'.
Proof.
  destruct κ, κ'; try easy. simpl. intros H. conjuncts.
  repeat split; auto using numbers_subset, is_within_sound, entries_subset. now destruct s, s0.
Qed.

(** Equal kinds, as the format has it: their relations are compared as sets. *)
Definition same_kind (κ κ' : kind) : bool :=
  does_entail κ κ' && does_entail κ' κ &&
  match κ, κ' with
  | Kind _ _ _ R, Kind _ _ _ R' => subset same_entry R R' && subset same_entry R' R
  | _, _ => true
  end.

Definition same_scheme (σ σ' : scheme) :=
  pairwise same_kind (kinds σ) (kinds σ') && same_type (body σ) (body σ').

Definition is_coherent (κ : kind) : bool :=
  match κ with
  | Any => true
  | Kind s low high R =>
      is_within (Some low) high &&
      forallb (fun a => negb (among low (fst a)) ||
                        forallb (fun b => negb (fst a =? fst b) || same_type (snd a) (snd b)) R) R &&
      (negb stateful || same_sort s Ksum && match high with Some [] => false | _ => true end)
  end.

Definition are_valid n (κs : list kind) := forallb (fun κ => is_proper n (entries κ) && is_coherent κ) κs.

Lemma are_valid_sound n κs : are_valid n κs = true -> Forall (valid n) κs.
Proof.
  unfold are_valid. rewrite forallb_forall, Forall_forall. intros H [|s low high R] [P C]%H%andb_prop; [easy|].
  apply andb_prop in C as [[W%is_within_sound C]%andb_prop O]. split; [exact P|]. split; auto. split.
  - intros l τ τ' I%among_In A B. rewrite forallb_forall in C. apply C in A. simpl in A. rewrite I in A.
    simpl in A. rewrite forallb_forall in A. apply A in B. simpl in B. rewrite Nat.eqb_refl in B.
    now apply same_type_sound.
  - intros E. rewrite E in O. now destruct s, high as [[]|].
Qed.

Definition is_well_formed σ := are_valid (length (kinds σ)) (kinds σ) && is_proper (length (kinds σ)) [body σ].

Lemma is_well_formed_sound σ : is_well_formed σ = true -> well_formed σ.
Proof. now intros [?%are_valid_sound ?]%andb_prop. Qed.

Definition is_kinded (K : kenv) (τ : type) (κ : kind) : bool :=
  match κ, τ with
  | Any, _ => true
  | _, TVar α => κ' <- lookup α K ;? does_entail κ' κ
  | _, _ => false
  end.

Lemma is_kinded_sound K τ κ : is_kinded K τ κ = true -> has_kind K τ κ.
Proof. unfold is_kinded. intros H. passed; eauto using kind_any, kind_var, does_entail_sound. Qed.

Definition are_kinded K τs κs := is_proper 0 τs && pairwise (is_kinded K) τs (open_kinds τs κs).

Lemma are_kinded_sound K τs κs : are_kinded K τs κs = true -> well_kinded K τs κs.
Proof.
  intros [? H'%pairwise_sound]%andb_prop. split; auto. apply (Forall2_impl _ _ _ _ H').
  auto using is_kinded_sound.
Qed.

Definition instantiate K (σ : scheme) (τs : list type) : option type :=
  if are_kinded K τs (kinds σ) then Some (open_type τs (body σ)) else None.

Lemma instantiate_sound K σ τs τ : instantiate K σ τs = Some τ -> instance K σ τ.
Proof. unfold instantiate. intros H. passed. exists τs. auto using are_kinded_sound. Qed.

Definition is_allowed (e : term) (σ : scheme) : bool :=
  is_well_formed σ &&
  (is_nil (kinds σ) || generalisable e ||
   let parts := computed e (body σ) in
   let ps := least_positions (kinds σ) parts in
   forallb (fun p => at_most p Strict) ps && placed ps (kinds σ) parts).

Lemma is_allowed_sound e σ : is_allowed e σ = true -> allowed e σ.
Proof.
  intros [W%is_well_formed_sound [[E%is_nil_sound | ?]%orb_prop | H%andb_prop]%orb_prop]%andb_prop.
  - destruct σ. simpl in E. subst. apply allowed_type, W.
  - split; [|left]; auto.
  - split; [|right]; eauto.
Qed.

Definition is_exact (κ : kind) : bool :=
  match κ with
  | Kind _ low (Some high) R => subset Nat.eqb high low && subset Nat.eqb low (map fst R)
  | _ => false
  end.

Definition is_declared (c : tycon) (C : constructor) : bool :=
  let n := length (quantifiers c C) in
  let τs := map snd (operands C) in
  let own := variance (declaration_of c) in
  let ps := least_positions (quantifiers c C) (mapi (fun i p => (p, TBound i)) 0 own ++ held C) in
  is_proper n τs && are_valid n (hidden C) && forallb is_exact (hidden C) &&
  is_nil (flat_map atoms (τs ++ flat_map entries (hidden C))) &&
  (stateful || all (map (fun '(writable, _) => negb writable) (operands C))) &&
  placed (own ++ skipn (length own) ps) (quantifiers c C) (held C).

Definition is_well_declared : bool :=
  forallb (fun c => forallb (is_declared c) (constructors (declaration_of c)))
          (CBase Exn :: map CData (seq 0 (length data_types))).

Lemma is_well_declared_sound : is_well_declared = true -> well_declared.
Proof.
  unfold is_well_declared, well_declared. rewrite forallb_forall, Forall_forall. intros H c I%H.
  rewrite forallb_forall in I. apply Forall_forall. intros C D%I. unfold is_declared in D. conjuncts.
  repeat split; eauto using are_valid_sound, is_nil_sound. apply Forall_forall. intros κ Iκ.
  eapply forallb_forall in Iκ; [|eassumption]. unfold is_exact in Iκ. passed. split; now apply numbers_subset.
Qed.
End Conditions.
