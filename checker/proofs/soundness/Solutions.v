(** * Solutions of kinds

    Valid kinds have a least solution. A type at that solution is below the type at any other, as
    far as the positions of the variables promise. That one fact makes sound the relaxed value
    restriction, the variance of data types, and their hidden variables. *)

From Tycert Require Export Ground.

Section Solutions.
Context {Δ : signature}.

Definition satisfies (meaning : type -> G) (g : G) (κ : kind) : Prop :=
  match κ with
  | Any => True
  | Kind s low high R =>
      exists ls T, head g = Row s ls T /\ incl low ls /\ within (Some ls) high /\
                   forall l τ, In (l, τ) R -> In l ls -> T l ≈ meaning τ
  end.

Definition solves ρ (β : list G) (κs : list kind) := Forall2 (satisfies (den ρ β)) β κs.
Definition models ρ (K : kenv) := forall α κ, lookup α K = Some κ -> satisfies (den ρ []) (ρ α) κ.

(** A scheme means the set of its ground instances. *)
Definition meaning ρ (σ : scheme) (g : G) := exists β, solves ρ β (kinds σ) /\ g = den ρ β (body σ).

Lemma satisfies_ext m m' g κ :
  satisfies m g κ -> (forall τ, In τ (entries κ) -> m τ = m' τ) -> satisfies m' g κ.
Proof.
  destruct κ; auto. intros (ls & T & ? & ? & ? & H') E. exists ls, T. do 3 (split; auto).
  intros l τ I. rewrite <- (E τ (in_map snd _ _ I)). auto.
Qed.

Lemma satisfies_map m f g κ : satisfies m g (map_kind f κ) <-> satisfies (fun τ => m (f τ)) g κ.
Proof.
  destruct κ; [easy|]. split; intros (ls & T & ? & ? & ? & H'); exists ls, T; do 3 (split; auto).
  - intros. apply H'; auto. apply In_relation. eauto.
  - intros l τ (? & ? & ->)%In_relation. auto.
Qed.

Lemma satisfies_entails m g κ κ' : satisfies m g κ -> entails κ κ' -> satisfies m g κ'.
Proof.
  destruct κ, κ'; try easy. rewrite entails_Kind. intros (ls & T & ? & ? & W & H') (<- & ? & ? & R').
  exists ls, T. split; auto. split; [eauto using incl_tran|]. split; [eauto using within_trans|].
  intros l τ ? I. apply H'; auto. apply R'; auto. apply (remembers_within _ _ _ W).
  apply orb_true_iff. right. now apply among_In.
Qed.

Lemma solves_ext ρ ρ' β κs :
  solves ρ β κs -> (forall α, In α (row_atoms κs) -> ρ α = ρ' α) -> solves ρ' β κs.
Proof.
  intros S E. apply (Forall2_impl _ _ _ _ S). intros g κ _ ? H'. apply (satisfies_ext _ _ _ _ H').
  intros. apply den_ext. intros. apply E. do 2 (eapply in_flat; eauto).
Qed.

Lemma meaning_ext ρ ρ' σ g :
  meaning ρ σ g -> (forall α, In α (scheme_atoms σ) -> ρ α = ρ' α) -> meaning ρ' σ g.
Proof.
  unfold scheme_atoms. intros (β & S & ->) E. exists β.
  split; [apply (solves_ext _ _ _ _ S) | apply den_ext]; auto using in_or_app.
Qed.

Lemma meaning_type ρ τ g : meaning ρ ([] ▷ τ) g <-> g = den ρ [] τ.
Proof. split; [intros (β & S & ->); now inv S | exists []; split; [constructor | auto]]. Qed.

Lemma models_ext ρ ρ' K : models ρ K -> (forall α, In α (kenv_atoms K) -> ρ α = ρ' α) -> models ρ' K.
Proof.
  unfold kenv_atoms. intros M E α κ found. rewrite <- E by eauto using in_or_app, lookup_domain.
  apply (satisfies_ext _ _ _ _ (M _ _ found)). intros. apply den_ext. intros. apply E, in_or_app.
  right. apply lookup_In, (in_map snd) in found. do 2 (eapply in_flat; eauto).
Qed.

Lemma has_kind_satisfies ρ K τ κ :
  models ρ K -> has_kind K τ κ -> satisfies (den ρ []) (den ρ [] τ) κ.
Proof. intros M []; [easy | eapply satisfies_entails; eauto]. Qed.

Lemma well_kinded_solves ρ K τs κs : models ρ K -> well_kinded K τs κs -> solves ρ (map (den ρ []) τs) κs.
Proof.
  intros M [_ H]. unfold open_kinds in H. rewrite Forall2_map_r in H.
  apply Forall2_map_l, (Forall2_impl _ _ _ _ H).
  intros τ κ _ _ S%(has_kind_satisfies _ _ _ _ M). rewrite satisfies_map in S.
  apply (satisfies_ext _ _ _ _ S). auto using den_open.
Qed.

Lemma instance_meaning ρ K σ τ : models ρ K -> instance K σ τ -> meaning ρ σ (den ρ [] τ).
Proof. intros M (τs & W & ->). eexists. eauto using well_kinded_solves, den_open. Qed.

(** ** Giving fresh atoms a solution *)

Lemma den_at ρ αs β τ :
  fresh (atoms τ) (length β) αs -> den (update αs β ρ) [] (type_at αs τ) = den ρ β τ.
Proof.
  intros F. unfold type_at. rewrite den_open, map_map. simpl. rewrite update_row by eauto.
  apply den_ext. eauto using update_other, fresh_outside.
Qed.

Lemma solves_at ρ αs β κs : fresh (row_atoms κs) (length κs) αs -> solves ρ β κs ->
  Forall2 (fun α => satisfies (den (update αs β ρ) []) (update αs β ρ α)) αs (kinds_at αs κs).
Proof.
  intros F S. rewrite <- (Forall2_length _ _ _ S) in F.
  apply (Forall2_map_l _ (update αs β ρ)). rewrite update_row by eauto.
  apply Forall2_map_r, (Forall2_impl _ _ _ _ S). intros g κ _ ? H'.
  apply satisfies_map, (satisfies_ext _ _ _ _ H'). intros. symmetry. eauto using den_at, fresh_entry.
Qed.

Lemma models_update ρ K αs β κs :
  fresh (kenv_atoms K) (length κs) αs -> fresh (row_atoms κs) (length κs) αs ->
  models ρ K -> solves ρ β κs -> models (update αs β ρ) (kinding αs κs ++ K).
Proof.
  intros FK F M S α κ. rewrite lookup_app. destruct (lookup α (kinding αs κs)) eqn:E.
  - intros [= ->]. apply lookup_In, In_combine in E as (i & Eα & Eκ).
    exact (Forall2_at _ _ _ _ _ _ (solves_at _ _ _ _ F S) Eα Eκ).
  - apply (models_ext _ _ _ M). intros. symmetry. eauto using update_other, fresh_outside.
Qed.

(** ** The least solution *)

Definition solve_row (given : list G) κs ρ := given ++ map (Fix given κs (fun _ => None) ρ) κs.
Definition solve_atoms kind_of (ρ : atom -> G) α :=
  match kind_of α with Some κ => Fix [] [] kind_of ρ κ | None => ρ α end.

Lemma least_satisfies n m g κ : valid n κ -> head g = least m κ -> satisfies m g κ.
Proof.
  destruct κ; [easy|]. intros (_ & ? & coherent & _) E. eexists _, _. split; [exact E|].
  split; [apply incl_refl|]. split; auto. intros l τ I ?. cbv beta. destruct (assoc l R) eqn:A.
  - rewrite (coherent l τ t); auto using assoc_In.
  - now destruct (assoc_None _ _ A (in_map fst _ _ I)).
Qed.

Lemma solve_atoms_satisfies kind_of ρ α κ : kind_of α = Some κ -> valid 0 κ ->
  satisfies (den (solve_atoms kind_of ρ) []) (solve_atoms kind_of ρ α) κ.
Proof. intros E V. apply (least_satisfies _ _ _ _ V). unfold solve_atoms at 1. now rewrite E. Qed.

Lemma solve_row_solves n given κs ρ :
  Forall (valid n) κs -> solves ρ (solve_row given κs ρ) (repeat Any (length given) ++ κs).
Proof.
  rewrite Forall_forall. intros V. apply Forall2_app.
  - apply Forall2_pointwise; [now rewrite repeat_length|]. now intros ? ? ? _ ->%nth_error_In%repeat_spec.
  - apply Forall2_map_l, Forall2_same. intros κ I. now apply least_satisfies with n; auto.
Qed.

(** Whether a variable of this kind may stand at [p] and still be solved by its least shape. *)
Definition shrinks (p : position) (κ : kind) : Prop :=
  exact_kind κ \/ p <> Weak /\ match κ with Kind Kprod _ _ _ => False | _ => True end.

Lemma related_at_most R p q a b : at_most p q = true -> related R q a b -> related R p a b.
Proof. destruct p, q; simpl; easy. Qed.

Lemma least_below n p m m' g g' κ :
  head g = least m κ -> satisfies m' g' κ -> shrinks p κ ->
  (forall τ, In τ (entries κ) -> related (down_to n) p (m τ) (m' τ)) ->
  related (down_to (S n)) p g g'.
Proof.
  intros E S small IH. destruct κ as [|s low high R].
  { destruct small as [[] | [? _]], p; simpl; try easy. now rewrite E. }
  destruct S as (ls & T & E' & ? & W & same).
  assert (exact : exact_kind (Kind s low high R) -> incl ls low /\ incl low (map fst R)).
  { destruct high; [|easy]. intros []. eauto using incl_tran. }
  assert (entry : forall l τ, assoc l R = Some τ -> In l ls -> related (down_to n) p (m τ) (T l)).
  { intros l τ A%assoc_In I. destruct (same l τ A I) as [up down]. specialize (IH τ (in_map snd _ _ A)).
    destruct p; simpl in *; intuition eauto using down_to_trans. }
  assert (up : p <> Absent -> down_to (S n) g g').
  { intros ?. simpl. rewrite E, E'. simpl. repeat split; auto.
    - intros ->. destruct small as [?%exact | [_ []]]. tauto.
    - intros l I. destruct (assoc l R) eqn:A; [|now destruct n].
      specialize (entry l t A (H l I)). destruct p; simpl in entry; tauto. }
  destruct p; [easy | now apply up | split; [now apply up|]].
  destruct small as [[? typed]%exact | [[] _]]; auto. simpl. rewrite E, E'. simpl. repeat split; auto.
  intros l I. destruct (assoc l R) eqn:A; [now apply entry | destruct (assoc_None _ _ A); auto].
Qed.

Theorem least_solution ρ ps given κs β held :
  let all := repeat Any (length given) ++ κs in
  placed ps all held = true -> solves ρ β all ->
  (forall i, i < length given -> related sub (nth i ps Absent) (nth i given Bot) (nth i β Bot)) ->
  (forall i κ, nth_error κs i = Some κ -> shrinks (nth (length given + i) ps Absent) κ) ->
  forall p τ, In (p, τ) held -> related sub p (den ρ (solve_row given κs ρ) τ) (den ρ β τ).
Proof.
  intros all [covered closed]%placed_iff S known small p τ I%covered. apply related_depths. intros n.
  revert p τ I. induction n as [|n IH]; intros p τ I; [now destruct p|].
  destruct τ as [i | α | c τs]; cbn [den].
  - apply (related_at_most _ _ _ _ _ I). unfold solve_row at 1.
    destruct (Nat.lt_ge_cases i (length given)); [rewrite app_nth1 by auto; now apply related_depths, known|].
    rewrite app_nth2 by auto. destruct (nth_error κs (i - length given)) as [κ|] eqn:E.
    + assert (E' : nth_error all i = Some κ) by (unfold all; now rewrite nth_error_app2; rewrite repeat_length).
      destruct (Forall2_right _ _ _ _ _ S E') as (g & Eg & sat).
      rewrite (nth_error_nth _ _ _ Eg), (nth_error_nth _ _ _ (map_nth_error _ _ _ E)).
      apply small in E. replace (length given + _) with i in E by lia.
      eapply (least_below n _ (den ρ (solve_row given κs ρ))); [reflexivity | ..]; eauto.
    + apply nth_error_None in E. apply Forall2_length in S. unfold all in S.
      rewrite app_length, repeat_length in S.
      rewrite (nth_overflow β), (nth_overflow (map _ _)) by (rewrite ?map_length; lia).
      apply related_depths, related_refl.
  - apply related_depths, related_refl.
  - rewrite covers_parts in I.
    assert (part : forall i, related (down_to n) (compose p (position_in c i))
              (nth i (map (den ρ (solve_row given κs ρ)) τs) Bot) (nth i (map (den ρ β) τs) Bot)).
    { intros i. destruct (nth_error τs i) eqn:E.
      - rewrite !(nth_error_nth _ _ _ (map_nth_error _ _ _ E)). auto.
      - apply nth_error_None in E. rewrite !nth_overflow by now rewrite map_length.
        apply related_depths, related_refl. }
    destruct p; simpl; rewrite ?map_length; repeat split; intros i; specialize (part i);
      destruct (position_in c i); simpl in *; tauto.
Qed.
End Solutions.
