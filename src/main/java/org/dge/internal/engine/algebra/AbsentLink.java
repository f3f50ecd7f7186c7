package org.dge.internal.engine.algebra;

import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * A link that two vertices may not have. Having none is one, less having one.
 *
 * @param forms weights that add up to one on such links
 */
record AbsentLink(int one, int other, List<Formula> forms) {
  /** Gives the signed terms that add up to the term without any of these links. */
  static void expand(Term term, long sign, List<AbsentLink> absent, ObjLongConsumer<Term> sum) {
    if (absent.isEmpty()) {
      sum.accept(term, sign);
      return;
    }
    AbsentLink first = absent.get(0);
    List<AbsentLink> rest = absent.subList(1, absent.size());
    expand(term, sign, rest, sum);
    for (Formula form : first.forms) {
      Term linked = term.copy();
      linked.weighLink(first.one, first.other, form);
      expand(linked, -sign, rest, sum);
    }
  }
}
