(** * Positions, declarations and the value restriction under substitution *)

From Tycert Require Export Kinds Terms.

Section Positions.
Context {Δ : signature}.

Lemma covers_parts ps p c τs :
  covers ps p (TCon c τs) = true <->
  forall i τ, nth_error τs i = Some τ -> covers ps (compose p (position_in c i)) τ = true.
Proof. apply all_mapi. Qed.

Lemma covers_indices ps τ : forall p,
  (forall i, In i (indices τ) -> nth i ps Absent = Weak) -> covers ps p τ = true.
Proof.
  by_type τ; intros p H; auto; [rewrite H by auto; now destruct p|].
  apply all_mapi. intros i τ I%nth_error_In. eauto using in_flat.
Qed.

Lemma covers_closed ps p τ : closed 0 τ -> covers ps p τ = true.
Proof. intros C. apply covers_indices. intros i ?%C. lia. Qed.

Lemma covers_Absent ps τ : covers ps Absent τ = true.
Proof. by_type τ; auto. apply all_mapi. eauto using nth_error_In. Qed.

Lemma covers_subst θ ps τ : locally_closed θ ->
  forall p, covers ps p τ = true -> covers ps p (subst θ τ) = true.
Proof.
  intros C. by_type τ; intros p; auto using covers_closed.
  rewrite mapi_map, !all_mapi. eauto using nth_error_In.
Qed.

Lemma placed_iff ps κs τs :
  placed ps κs τs = true <->
  (forall p τ, In (p, τ) τs -> covers ps p τ = true) /\
  (forall i κ τ, nth_error κs i = Some κ -> In τ (entries κ) -> covers ps (nth i ps Absent) τ = true).
Proof.
  unfold placed. rewrite andb_true_iff, all_mapi. setoid_rewrite forallb_forall.
  split; intros [H ?]; split; eauto; [intros p τ; apply (H (p, τ)) | intros []; auto].
Qed.

Lemma computed_cases e τ :
  computed e τ = [(Strict, τ)] \/
  exists flags es τs, e = Rec flags es /\ τ = TTuple τs /\ separable flags es = true /\
    computed e τ =
    mapi (fun i τ => (if nth i (map nonexpansive es) false then Absent else Strict, τ)) 0 τs.
Proof.
  destruct e; auto. destruct τ as [| |[] τs]; auto. simpl.
  destruct (separable _ _) eqn:E; auto. right. now exists polymorphic, es, τs.
Qed.

Lemma computed_closed e τ p υ : closed 0 τ -> In (p, υ) (computed e τ) -> closed 0 υ.
Proof.
  destruct (computed_cases e τ) as [-> | (? & ? & τs & -> & -> & _ & ->)].
  - now intros C [[= _ <-] | []].
  - rewrite closed_parts. intros C (i & ? & ?%nth_error_In & [= _ ->])%In_mapi. auto.
Qed.

Lemma allowed_type e τ : proper 0 [τ] -> allowed e ([] ▷ τ).
Proof.
  intros C. split; [split; [constructor | auto]|]. right. exists []. split; auto.
  apply proper_one in C. apply placed_iff. split; [|now intros [|]].
  eauto using covers_closed, computed_closed.
Qed.

Lemma allowed_subst θ e σ : locally_closed θ -> allowed e σ -> allowed e (subst_scheme θ σ).
Proof.
  intros C [W R]. split; [now apply well_formed_subst|].
  destruct R as [? | (ps & strict & [Hτ Hκ]%placed_iff)]; [now left | right].
  exists ps. split; auto. apply placed_iff. simpl. split.
  - intros p υ. destruct (body σ) as [i | α | c τs] eqn:E; [apply Hτ | |].
    { intros I. eapply covers_closed, computed_closed, I. apply C. }
    assert (whole : (forall p τ, In (p, τ) [(Strict, TCon c τs)] -> covers ps p τ = true) ->
              In (p, υ) [(Strict, subst θ (TCon c τs))] -> covers ps p υ = true).
    { intros H [[= <- <-] | []]. apply (covers_subst θ ps (TCon c τs)), H; simpl; auto. }
    destruct e; auto. destruct c; auto. simpl in *. destruct (separable _ _); auto.
    rewrite mapi_map. intros (i & τ & ? & [= -> ->])%In_mapi.
    apply covers_subst, Hτ, In_mapi; eauto.
  - intros i ? τ (κ & ? & ->)%nth_error_map_inv. rewrite entries_map.
    intros (? & <- & ?)%in_map_iff. eauto using covers_subst.
Qed.

(** The value restriction does not look at variables. *)
Lemma allowed_replace b f k e σ :
  (forall k i, variable (b k i)) -> (forall k x, variable (f k x)) ->
  allowed (replace b f k e) σ <-> allowed e σ.
Proof.
  intros B F.
  assert (same : forall k e, nonexpansive (replace b f k e) = nonexpansive e).
  { intros. apply nonexpansive_replace; intros n i;
      [specialize (B n i); now destruct (b n i) | specialize (F n i); now destruct (f n i)]. }
  unfold allowed, restricted, generalisable. rewrite same.
  enough (E : computed (replace b f k e) (body σ) = computed e (body σ)) by now rewrite E.
  destruct e; auto; simpl;
    [specialize (B k i); now destruct (b k i) | specialize (F k x); now destruct (f k x) |].
  unfold separable. rewrite map_length, map_map, mapi_map, (map_ext _ _ (same _)).
  generalize (length es + k). intros n.
  replace (mapi (fun i a => nonexpansive (replace b f n a) || _) 0 es)
    with (mapi (fun i a => nonexpansive a || negb (nth i polymorphic true)) 0 es); auto.
  generalize 0. induction es; simpl; intros; now rewrite ?same, ?IHes.
Qed.

Lemma constructor_declared c i C : well_declared -> constructor_of c i = Some C -> declared c C.
Proof.
  unfold well_declared, constructor_of. rewrite Forall_forall. intros H I%nth_error_In.
  enough (listed : In c (CBase Exn :: map CData (seq 0 (length data_types)))).
  { apply H in listed. rewrite Forall_forall in listed. auto. }
  destruct c as [[]| | | | |d]; try easy; [now left | right].
  apply in_map, in_seq. destruct (Nat.lt_ge_cases d (length data_types)); [lia|].
  simpl in I. now rewrite nth_overflow in I.
Qed.

(** A declaration has no atom. *)
Lemma declared_atoms c C τ : declared c C ->
  In τ (map snd (operands C)) \/ (exists κ, In κ (quantifiers c C) /\ In τ (entries κ)) -> atoms τ = [].
Proof.
  intros (_ & _ & _ & none & _) I. apply incl_l_nil. rewrite <- none. intros α. apply in_flat.
  apply in_or_app. destruct I as [? | (κ & [->%repeat_spec | ?]%in_app_or & ?)]; try easy;
    eauto using in_flat.
Qed.
End Positions.
