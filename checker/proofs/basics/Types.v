(** * Opening and substitution in types, kinds and schemes *)

From Tycert Require Export Lists.

Lemma type_induction (P : type -> Prop) :
  (forall i, P (TBound i)) -> (forall α, P (TVar α)) ->
  (forall c τs, (forall τ, In τ τs -> P τ) -> P (TCon c τs)) -> forall τ, P τ.
Proof.
  intros bound free node. fix IH 1. intros [i | α | c τs]; [apply bound | apply free | apply node].
  apply Forall_forall. induction τs; constructor; [apply IH | assumption].
Qed.

Ltac by_type τ := induction τ as [i | α | c parts IH] using type_induction; simpl.

(** ** Local closure *)

Definition closed n τ := forall i, In i (indices τ) -> i < n.

Lemma proper_closed n τs : proper n τs <-> forall τ, In τ τs -> closed n τ.
Proof.
  unfold proper, closed. rewrite forallb_forall. setoid_rewrite Nat.ltb_lt.
  setoid_rewrite in_flat_map. firstorder eauto.
Qed.

Lemma proper_one n τ : proper n [τ] <-> closed n τ.
Proof. rewrite proper_closed. simpl. intuition (subst; auto). Qed.

Lemma closed_parts n c τs : closed n (TCon c τs) <-> forall τ, In τ τs -> closed n τ.
Proof. unfold closed. simpl. setoid_rewrite in_flat_map. firstorder eauto. Qed.

Lemma closed_more n m τ : closed n τ -> n <= m -> closed m τ.
Proof. intros H ? i ?%H. lia. Qed.

Lemma proper_atoms αs : proper 0 (map TVar αs).
Proof. now induction αs. Qed.

Lemma proper_app n τs τs' : proper n τs -> proper n τs' -> proper n (τs ++ τs').
Proof. rewrite !proper_closed. intros ? ? τ []%in_app_iff; auto. Qed.

#[export] Hint Resolve proper_atoms : core.

(** ** Opening *)

Lemma open_closed τs τ : closed 0 τ -> open_type τs τ = τ.
Proof.
  by_type τ; intros H; auto; [specialize (H i (or_introl eq_refl)); lia|].
  rewrite closed_parts in H. f_equal. apply map_fixed. auto.
Qed.

Lemma open_nil τ : open_type [] τ = τ.
Proof. by_type τ; auto; [now destruct i | f_equal; now apply map_fixed]. Qed.

Lemma closed_open τs n τ : proper 0 τs -> closed (length τs + n) τ -> closed n (open_type τs τ).
Proof.
  rewrite proper_closed. intros C. by_type τ; intros H; [| easy |].
  - specialize (H i (or_introl eq_refl)). destruct (Nat.lt_ge_cases i (length τs)).
    + apply closed_more with 0; [auto using nth_In | lia].
    + rewrite nth_overflow by lia. intros ? [<- | []]. lia.
  - rewrite closed_parts in *. intros ? (? & <- & ?)%in_map_iff. auto.
Qed.

Lemma open_open τs τs' τ : proper 0 τs -> open_type τs' (open_type τs τ) = open_type (τs ++ τs') τ.
Proof.
  rewrite proper_closed. intros C. by_type τ; auto.
  - destruct (Nat.lt_ge_cases i (length τs)).
    + rewrite open_closed, app_nth1 by auto using nth_In. now apply nth_indep.
    + rewrite nth_overflow, app_nth2, app_length by lia. simpl. do 2 f_equal. lia.
  - f_equal. rewrite map_map. now apply map_ext_in.
Qed.

(** ** Kinds *)

Lemma entries_map f κ : entries (map_kind f κ) = map f (entries κ).
Proof. destruct κ; simpl; auto. rewrite !map_map. apply map_ext. now intros []. Qed.

Lemma In_relation (f : type -> type) (R : list (label * type)) l τ :
  In (l, τ) (map (fun '(l, τ) => (l, f τ)) R) <-> exists υ, In (l, υ) R /\ τ = f υ.
Proof.
  rewrite in_map_iff. split; [intros ([] & [= -> <-] & ?); eauto|].
  intros (υ & ? & ->). now exists (l, υ).
Qed.

Lemma map_kind_ext f g κ : (forall τ, In τ (entries κ) -> f τ = g τ) -> map_kind f κ = map_kind g κ.
Proof.
  destruct κ; simpl; auto. intros H. f_equal. apply map_ext_in. intros [l τ] I.
  f_equal. exact (H _ (in_map snd _ _ I)).
Qed.

Lemma map_kind_map f g κ : map_kind f (map_kind g κ) = map_kind (fun τ => f (g τ)) κ.
Proof. destruct κ; simpl; auto. rewrite map_map. f_equal. apply map_ext. now intros []. Qed.

Lemma map_kind_fixed f κ : (forall τ, In τ (entries κ) -> f τ = τ) -> map_kind f κ = κ.
Proof.
  intros H. rewrite (map_kind_ext _ _ _ H). destruct κ; simpl; auto. f_equal.
  apply map_fixed. now intros [].
Qed.

Lemma map_row f g h κs :
  (forall κ τ, In κ κs -> In τ (entries κ) -> f (g τ) = h τ) ->
  map (map_kind f) (map (map_kind g) κs) = map (map_kind h) κs.
Proof.
  intros H. rewrite map_map. apply map_ext_in. intros. rewrite map_kind_map.
  apply map_kind_ext. eauto.
Qed.

Lemma open_kinds_length τs κs : length (open_kinds τs κs) = length κs.
Proof. apply map_length. Qed.

Lemma kinding_domain αs κs : length αs = length κs -> map fst (kinding αs κs) = αs.
Proof. intros. apply combine_fst. unfold kinds_at. now rewrite open_kinds_length. Qed.

Lemma kinding_kinds αs κs : length αs = length κs -> map snd (kinding αs κs) = kinds_at αs κs.
Proof. intros. apply combine_snd. unfold kinds_at. now rewrite open_kinds_length. Qed.

Lemma included_kinding K αs κs : fresh (map fst K) (length κs) αs -> included K (kinding αs κs ++ K).
Proof. intros (? & _ & ?). apply included_new. now rewrite kinding_domain. Qed.

Lemma fresh_entry κs n αs κ τ :
  fresh (row_atoms κs) n αs -> In κ κs -> In τ (entries κ) -> fresh (atoms τ) n αs.
Proof. intros F ? ?. apply (fresh_incl _ _ _ _ F). intros α ?. do 2 (eapply in_flat; eauto). Qed.

Lemma fresh_member {A} (f : A -> list atom) l a n αs :
  fresh (flat_map f l) n αs -> In a l -> fresh (f a) n αs.
Proof. intros F ?. apply (fresh_incl _ _ _ _ F). intros α. now apply in_flat. Qed.

(** ** Substitution *)

Fixpoint subst (θ : atom -> type) (τ : type) : type :=
  match τ with TBound _ => τ | TVar α => θ α | TCon c τs => TCon c (map (subst θ) τs) end.

Notation subst_row θ := (map (map_kind (subst θ))).
Definition subst_scheme θ σ := subst_row θ (kinds σ) ▷ subst θ (body σ).
Definition subst_env θ (Γ : env) : env := map (fun '(x, σ) => (x, subst_scheme θ σ)) Γ.

Definition locally_closed (θ : atom -> type) := forall α, closed 0 (θ α).

Lemma subst_fixed θ τ : (forall α, In α (atoms τ) -> θ α = TVar α) -> subst θ τ = τ.
Proof. by_type τ; intros H; auto. f_equal. apply map_fixed. eauto using in_flat. Qed.

Lemma subst_row_fixed θ κs :
  (forall α, In α (row_atoms κs) -> θ α = TVar α) -> subst_row θ κs = κs.
Proof.
  intros H. apply map_fixed. intros. apply map_kind_fixed. intros. apply subst_fixed.
  intros. apply H. do 2 (eapply in_flat; eauto).
Qed.

Lemma subst_scheme_fixed θ σ :
  (forall α, In α (scheme_atoms σ) -> θ α = TVar α) -> subst_scheme θ σ = σ.
Proof.
  unfold subst_scheme, scheme_atoms. intros H.
  rewrite subst_row_fixed, subst_fixed by auto using in_or_app. now destruct σ.
Qed.

Lemma subst_env_fixed θ Γ : (forall α, In α (env_atoms Γ) -> θ α = TVar α) -> subst_env θ Γ = Γ.
Proof.
  intros H. apply map_fixed. intros [x σ] I%(in_map snd). f_equal. apply subst_scheme_fixed.
  intros. eapply H, in_flat; eauto.
Qed.

Lemma subst_bind θ xs σs Γ :
  subst_env θ (bind xs σs Γ) = bind xs (map (subst_scheme θ) σs) (subst_env θ Γ).
Proof. unfold bind, subst_env. now rewrite map_app, map_rev, combine_map. Qed.

Section Closed.
Context θ (C : locally_closed θ).

Lemma closed_subst n τ : closed n τ -> closed n (subst θ τ).
Proof.
  by_type τ; intros H; auto; [apply closed_more with 0; auto; lia|].
  rewrite closed_parts in *. intros ? (? & <- & ?)%in_map_iff. auto.
Qed.

Lemma proper_subst n τs : proper n τs -> proper n (map (subst θ) τs).
Proof. rewrite !proper_closed. intros H ? (? & <- & ?)%in_map_iff. auto using closed_subst. Qed.

Lemma subst_open τs τ : subst θ (open_type τs τ) = open_type (map (subst θ) τs) (subst θ τ).
Proof.
  by_type τ; [now rewrite <- (map_nth (subst θ)), map_length | now rewrite open_closed |].
  f_equal. rewrite !map_map. now apply map_ext_in.
Qed.

Lemma subst_open_kinds τs κs :
  subst_row θ (open_kinds τs κs) = open_kinds (map (subst θ) τs) (subst_row θ κs).
Proof.
  unfold open_kinds. erewrite !map_row; [reflexivity | | ]; intros; cbv beta;
    [reflexivity | apply subst_open].
Qed.
End Closed.

(** ** Putting types for a row of atoms *)

Definition assign αs τs := update αs τs TVar.

Lemma assign_closed αs τs : proper 0 τs -> locally_closed (assign αs τs).
Proof.
  rewrite proper_closed. intros H α. unfold assign, update.
  destruct (lookup _ _) eqn:E; [|easy]. apply lookup_In, in_combine_r in E. auto.
Qed.

Lemma assign_other L n αs τs α : fresh L n αs -> In α L -> assign αs τs α = TVar α.
Proof. intros. eapply update_other, fresh_outside; eauto. Qed.

Lemma assign_row L αs τs : fresh L (length τs) αs -> map (subst (assign αs τs)) (map TVar αs) = τs.
Proof. intros. rewrite map_map. apply update_row; eauto. Qed.

Lemma assign_at αs τs τ :
  proper 0 τs -> fresh (atoms τ) (length τs) αs ->
  subst (assign αs τs) (type_at αs τ) = open_type τs τ.
Proof.
  intros C F. unfold type_at.
  erewrite subst_open, assign_row, subst_fixed; eauto using assign_closed, assign_other.
Qed.

Lemma assign_kinds_at αs τs κs :
  proper 0 τs -> fresh (row_atoms κs) (length τs) αs ->
  subst_row (assign αs τs) (kinds_at αs κs) = open_kinds τs κs.
Proof. intros C F. apply map_row. eauto using assign_at, fresh_entry. Qed.
