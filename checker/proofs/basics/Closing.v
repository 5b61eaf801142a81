(** * Closing: turning atoms back into bound variables *)

From Tycert Require Export Positions Semantics.

Lemma index_Some x xs : forall i, index x xs = Some i -> nth_error xs i = Some x.
Proof.
  induction xs as [|y xs]; simpl; [easy|]. intros i. destruct (N.eqb_spec x y) as [-> |]; [now intros [= <-]|].
  destruct (index x xs); intros [= <-]. simpl. auto.
Qed.

Lemma index_None x xs : index x xs = None -> ~ In x xs.
Proof.
  induction xs as [|y xs]; simpl; [easy|]. destruct (N.eqb_spec x y), (index x xs); try easy. intuition.
Qed.

Lemma index_nth xs ys x : NoDup xs -> forall i, nth_error xs i = Some x -> index x (xs ++ ys) = Some i.
Proof.
  induction 1 as [|y xs new _ IH]; intros [|i]; simpl; try easy; [intros [= ->]; now rewrite N.eqb_refl|].
  intros E. rewrite (IH i E). destruct (N.eqb_spec x y) as [-> |]; auto. now apply nth_error_In in E.
Qed.

Lemma index_skip xs ys x : ~ In x xs -> index x (xs ++ ys) = option_map (plus (length xs)) (index x ys).
Proof.
  induction xs as [|y xs IH]; simpl; intros H; [now destruct (index x ys)|].
  destruct (N.eqb_spec x y); [intuition congruence|]. rewrite IH by tauto. now destruct (index x ys).
Qed.

Lemma close_at n xs ys e :
  fresh (term_atoms e) n xs -> close (rev xs ++ ys) 0 (term_at xs e) = close ys (n + 0) e.
Proof.
  intros F. unfold close, term_at, open_under. rewrite (replace_replace _ _ _ _ e 0 0).
  apply replace_ext; intros k i; rewrite !Nat.add_0_r.
  - destruct (Nat.ltb_spec i k); auto. rewrite <- map_rev. destruct (nth_error (rev xs) (i - k)) eqn:E.
    + rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ E)). simpl.
      rewrite (index_nth _ _ _ (NoDup_rev (fresh_NoDup _ _ _ F)) _ E). f_equal. lia.
    + apply nth_error_None in E. now rewrite nth_overflow by now rewrite map_length.
  - intros I. simpl. rewrite index_skip by (rewrite <- in_rev; eauto using fresh_outside).
    rewrite rev_length, (fresh_length _ _ _ F). destruct (index i ys); simpl; auto. f_equal. lia.
Qed.

Lemma close_nil e : close [] 0 e = e.
Proof. exact (replace_nothing e 0). Qed.

Definition abstract (αs : list atom) :=
  subst (fun α => match index α αs with Some i => TBound i | None => TVar α end).

Lemma abstract_at αs τ : closed 0 τ -> type_at αs (abstract αs τ) = τ.
Proof.
  unfold type_at, abstract. by_type τ; intros C.
  - specialize (C i (or_introl eq_refl)). lia.
  - destruct (index α αs) eqn:E; auto. apply nth_error_nth, map_nth_error, index_Some, E.
  - rewrite closed_parts in C. f_equal. rewrite map_map. apply map_fixed. auto.
Qed.

Lemma abstract_closed αs τ : closed 0 τ -> closed (length αs) (abstract αs τ).
Proof.
  unfold abstract. by_type τ; intros C.
  - apply closed_more with 0; auto with arith.
  - destruct (index α αs) eqn:E; [|easy]. intros ? [<- | []]. eauto using nth_error_lt, index_Some.
  - rewrite closed_parts in *. intros ? (? & <- & ?)%in_map_iff. auto.
Qed.

Lemma abstract_atoms αs τ β : In β (atoms (abstract αs τ)) -> ~ In β αs.
Proof.
  unfold abstract. by_type τ; [easy | |].
  - destruct (index α αs) eqn:E; [easy|]. intros [<- | []]. now apply index_None.
  - intros (? & (? & <- & ?)%in_map_iff & ?)%in_flat_map. eauto.
Qed.
