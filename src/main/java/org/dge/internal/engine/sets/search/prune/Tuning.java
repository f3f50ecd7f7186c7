package org.dge.internal.engine.sets.search.prune;

import java.util.EnumSet;
import java.util.Set;

/**
 * Which rules run.
 *
 * @param forced applies them from the first step, so that small tests reach them
 */
public record Tuning(Set<Rule> rules, boolean forced) {
  public static final Tuning DEFAULT = new Tuning(EnumSet.allOf(Rule.class), false);

  /** How much must happen before a rule pays for itself. */
  public long threshold(Rule rule, long usual) {
    return !rules.contains(rule) ? Long.MAX_VALUE : forced ? 0 : usual;
  }

  public boolean uses(Rule rule) {
    return rules.contains(rule);
  }
}
