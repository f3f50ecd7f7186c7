package org.dge.internal.resolve;

import org.dge.internal.control.Shortcut;

/** The shortcuts in how a call's options become constraints. */
public enum Resolving implements Shortcut {
  RING_ORDER;

  @Override
  public String soundWhen() {
    return "Starts a ring of any length at its lowest node, under `distinct`. Sound when the"
        + " pattern asks the same of every repetition.";
  }
}
