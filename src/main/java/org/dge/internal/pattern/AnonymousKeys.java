package org.dge.internal.pattern;

import java.util.Set;

/** Hands out {@code _0}, {@code _1} and so on, skipping the names that the pattern uses. */
public final class AnonymousKeys {
  private final Set<String> taken;
  private int number;

  public AnonymousKeys(Set<String> taken) {
    this.taken = taken;
  }

  public String next() {
    String key;
    do {
      key = "_" + number++;
    } while (taken.contains(key));
    return key;
  }
}
