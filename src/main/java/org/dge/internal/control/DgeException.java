package org.dge.internal.control;

import org.jspecify.annotations.Nullable;

/** A fault that the caller can mend. The message says what is wrong and how. */
public final class DgeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private boolean lackOfMemory;

  public DgeException(String message) {
    super(message);
  }

  /** Neo4j shows clients the root cause alone, so the original rides along as suppressed. */
  public DgeException(String message, @Nullable Throwable original) {
    super(message);
    if (original != null) {
      addSuppressed(original);
    }
  }

  public static DgeException lackOfMemory(String message, @Nullable Throwable original) {
    DgeException refusal = new DgeException(message, original);
    refusal.lackOfMemory = true;
    return refusal;
  }

  /** Whether a way that needs less memory could still succeed. */
  public boolean isLackOfMemory() {
    return lackOfMemory;
  }
}
