package org.dge.internal.query.step;

import java.util.Set;
import org.dge.internal.control.Shortcut;
import org.dge.internal.control.Tuning;

/**
 * What one run of a query may do, and which shortcuts it took.
 *
 * @param careful whether it must fail only where Cypher would: a condition that can fail then waits
 *     for the whole match. Other runs can be given up, and started again with care.
 */
public record Choices(Tuning tuning, boolean careful, Set<Shortcut> fired) {
  public boolean allows(Joining shortcut) {
    return tuning.uses(shortcut);
  }

  public boolean wants(Joining shortcut, boolean pays) {
    return tuning.takes(shortcut, pays);
  }

  /** As {@link #wants}, for a choice that is final. */
  public boolean takes(Joining shortcut, boolean pays) {
    return wants(shortcut, pays) && note(shortcut);
  }

  public boolean note(Joining shortcut) {
    fired.add(shortcut);
    return true;
  }
}
