package org.dge.internal.sets;

import java.util.Optional;

/** Picks the vector merge when the JVM and the processor offer it. */
public final class Merges {
  private Merges() {}

  public static Merge scalar() {
    return new ScalarMerge();
  }

  public static Optional<Merge> vector() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.empty();
    }
    try {
      Class<?> type = Class.forName(Merges.class.getPackageName() + ".VectorMerge");
      return Optional.of(type.asSubclass(Merge.class).getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError unusable) {
      return Optional.empty();
    }
  }
}
