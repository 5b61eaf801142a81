(** * The checker's context, and one choice of fresh atoms

    As in the kernel, a context knows a number above every atom in it, and terms are opened
    lazily. [represents] ties it to the rules' environment, whichever atoms that has. *)

From Tycert Require Export Decide TypeRenaming TermRenaming.

Record context := Context {
  kinds_of : kenv; locals : list scheme; globals : env; type_ceiling : N; term_ceiling : N
}.

Definition above (n : N) (αs : list atom) : N := fold_left (fun n α => N.max n (N.succ α)) αs n.

Definition avoiding (c : context) (αs : list atom) : context :=
  Context (kinds_of c) (locals c) (globals c) (above (type_ceiling c) αs) (term_ceiling c).

Fixpoint increasing (from : N) (αs : list atom) : bool :=
  match αs with [] => true | α :: αs => N.leb from α && increasing (N.succ α) αs end.

Definition is_fresh (ceiling : N) (n : nat) (f : choice) : bool :=
  (length (chosen f) =? n) && N.leb ceiling (avoid f) && increasing (avoid f) (chosen f).

(** ∀ x̄ ∉ L. Γ, x̄ : σ̄ *)
Definition with_variables (c : context) (f : choice) (σs : list scheme) : option context :=
  if is_fresh (term_ceiling c) (length σs) f
  then Some (Context (kinds_of c) (rev σs ++ locals c) (globals c)
                     (above (type_ceiling c) (schemes_atoms σs)) (above (term_ceiling c) (chosen f)))
  else None.

(** ∀ ᾱ ∉ L. K, ᾱ :: κ̄^ᾱ, where L has the atoms [others] too. No kind needs no choice. *)
Definition with_kinds (c : context) (f : option choice) (κs : list kind) (others : list atom) :=
  match f with
  | None => if is_nil κs then Some (c, []) else None
  | Some f =>
      let ceiling := above (type_ceiling c) (others ++ row_atoms κs) in
      if is_fresh ceiling (length κs) f
      then Some (Context (kinding (chosen f) κs ++ kinds_of c) (locals c) (globals c)
                         (above ceiling (chosen f)) (term_ceiling c), chosen f)
      else None
  end.

Definition bounds (n : N) (αs : list atom) := forall α, In α αs -> (α < n)%N.

Lemma above_bounds αs : forall n, (n <= above n αs)%N /\ bounds (above n αs) αs.
Proof.
  induction αs as [|α αs IH]; intros n; simpl; [easy|]. destruct (IH (N.max n (N.succ α))) as [? B].
  split; [lia|]. intros β [<- | ?%B]; lia.
Qed.

Lemma above_old n αs βs : bounds n βs -> bounds (above n αs) βs.
Proof. intros B β ?%B. destruct (above_bounds αs n). lia. Qed.

Lemma bounds_app n αs βs : bounds n (αs ++ βs) <-> bounds n αs /\ bounds n βs.
Proof. unfold bounds. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma increasing_sound αs :
  forall from, increasing from αs = true -> NoDup αs /\ forall α, In α αs -> (from <= α)%N.
Proof.
  induction αs as [|α αs IH]; simpl; intros from; [split; [constructor | easy]|].
  intros [?%N.leb_le [? B]%IH]%andb_prop. split; [constructor; auto; intros ?%B | intros β [<- | ?%B]]; lia.
Qed.

Lemma is_fresh_sound ceiling n f L : is_fresh ceiling n f = true -> bounds ceiling L -> fresh L n (chosen f).
Proof.
  intros [[?%Nat.eqb_eq ?%N.leb_le]%andb_prop [? I]%increasing_sound]%andb_prop B. repeat split; auto.
  intros α ?%I ?%B. lia.
Qed.

Lemma atoms_at αs τ γ : In γ (atoms (type_at αs τ)) -> In γ αs \/ In γ (atoms τ).
Proof.
  unfold type_at. by_type τ; auto.
  - destruct (nth_in_or_default i (map TVar αs) (TBound (i - length (map TVar αs)))) as [I | ->]; auto.
    apply in_map_iff in I as (β & <- & ?). intros [<- | []]. auto.
  - intros (? & (τ & <- & I)%in_map_iff & []%IH)%in_flat_map; eauto using in_flat.
Qed.

Record represents (c : context) (xs : list atom) (Γ : env) : Prop := {
  at_locals : Forall2 (fun x σ => lookup x Γ = Some σ) (rev xs) (locals c);
  at_globals : included (globals c) Γ;
  env_bounded : bounds (type_ceiling c) (env_atoms Γ);
  kinds_bounded : bounds (type_ceiling c) (kenv_atoms (kinds_of c))
}.

Lemma avoiding_represents c xs Γ αs : represents c xs Γ -> represents (avoiding c αs) xs Γ.
Proof. intros []. split; simpl; auto using above_old. Qed.

Lemma rev_atoms n Γ Γ' : bounds n (env_atoms Γ) -> bounds n (env_atoms Γ') ->
  bounds n (env_atoms (rev Γ ++ Γ')).
Proof.
  intros B B' α (σ & I & ?)%in_flat_map. rewrite map_app, map_rev, in_app_iff, <- in_rev in I.
  destruct I; [apply B | apply B']; eapply in_flat; eauto.
Qed.

Lemma with_variables_sound c f σs c' xs Γ ys : with_variables c f σs = Some c' -> represents c xs Γ ->
  fresh (map fst Γ) (length σs) ys -> kinds_of c' = kinds_of c /\ represents c' (xs ++ ys) (bind ys σs Γ).
Proof.
  unfold with_variables. intros H [L G E K] F. passed. pose proof (included_bind _ _ _ F) as I.
  split; auto. split; simpl; eauto using above_old, included_trans.
  - rewrite rev_app_distr. apply Forall2_app; [|apply (Forall2_impl _ _ _ _ L); auto].
    apply Forall2_rev, Forall2_pointwise; eauto. intros. eapply lookup_bound, In_combine; eauto.
  - apply rev_atoms; auto using above_old. unfold env_atoms. rewrite combine_snd by eauto. apply above_bounds.
Qed.

Lemma with_kinds_sound c f κs others c' αs xs Γ :
  with_kinds c f κs others = Some (c', αs) -> represents c xs Γ ->
  fresh (in_use (kinds_of c) Γ κs ++ others) (length κs) αs /\
  kinds_of c' = kinding αs κs ++ kinds_of c /\ represents c' xs Γ.
Proof.
  unfold with_kinds. intros H R. passed.
  2: { rewrite (is_nil_sound κs) by auto. split; [repeat split; [constructor | easy] | auto]. }
  destruct R as [L G E K]. destruct (above_bounds (others ++ row_atoms κs) (type_ceiling c)) as [_ [O Bκ]%bounds_app].
  assert (F : fresh (in_use (kinds_of c) Γ κs ++ others) (length κs) (chosen c0)).
  { eapply is_fresh_sound; eauto. unfold in_use. do 3 rewrite bounds_app. auto using above_old. }
  do 2 (split; auto). split; simpl; auto using above_old. unfold kenv_atoms, row_atoms in *.
  rewrite !map_app, flat_map_app, kinding_domain, kinding_kinds by eauto. rewrite !bounds_app in *.
  repeat split; try (do 2 apply above_old; apply K); [apply above_bounds|].
  intros α (? & (κ & <- & ?)%in_map_iff & (? & I & A)%in_flat_map)%in_flat_map. rewrite entries_map in I.
  apply in_map_iff in I as (τ & <- & ?). apply atoms_at in A as [A | A]; [now apply above_bounds|].
  apply (above_old _ _ _ Bκ). do 2 (eapply in_flat; eauto).
Qed.

Definition look_up (c : context) (e : term) : option scheme :=
  match e with Bound i => nth_error (locals c) i | Var x => lookup x (globals c) | _ => None end.

Lemma look_up_sound c xs Γ e σ : represents c xs Γ -> look_up c e = Some σ ->
  exists x, term_at xs e = Var x /\ lookup x Γ = Some σ.
Proof.
  intros [L G _ _]. destruct e; try easy; simpl; intros E; [|exists x; auto].
  destruct (Forall2_right _ _ _ _ _ L E) as (x & ? & ?). exists x. split; auto.
  unfold term_at. simpl. rewrite Nat.sub_0_r, <- map_rev. now apply nth_error_nth, map_nth_error.
Qed.

(** Γ, with the variables of an item. *)
Definition defining (c : context) (defined : env) : context :=
  Context (kinds_of c) (locals c) (rev defined ++ globals c) (above (type_ceiling c) (env_atoms defined))
          (term_ceiling c + N.of_nat (length defined))%N.

Lemma defining_represents c Γ defined :
  represents c [] Γ -> represents (defining c defined) [] (rev defined ++ Γ).
Proof.
  intros [L G E K]. split; simpl; auto using above_old, included_app.
  - inv L. constructor.
  - apply rev_atoms; [apply above_bounds | now apply above_old].
Qed.
