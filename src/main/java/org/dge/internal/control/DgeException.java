package org.dge.internal.control;

import org.jspecify.annotations.Nullable;

/**
 * A fault that the caller can mend. The message begins with the fixed phrase of its kind, and then
 * says what is wrong and how.
 */
public final class DgeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Neo4j gives all these one status code, so programs tell them apart by the phrase. */
  public enum Kind {
    INPUT("dge cannot answer this call"),
    TIMEOUT("dge ran past its timeout"),
    MEMORY("dge ran short of memory"),
    INTERRUPTION("dge was interrupted");

    public final String phrase;

    Kind(String phrase) {
      this.phrase = phrase;
    }
  }

  private final Kind kind;
  private final String problem;

  /** A mistake in the call's text or arguments, or values that its conditions cannot take. */
  public DgeException(String problem) {
    this(problem, null);
  }

  /** As {@link #DgeException(String)}, with what Neo4j threw. */
  public DgeException(String problem, @Nullable Throwable original) {
    this(Kind.INPUT, ". ", problem, original);
  }

  private DgeException(Kind kind, String joint, String problem, @Nullable Throwable original) {
    super(kind.phrase + joint + problem);
    this.kind = kind;
    this.problem = problem;
    // Neo4j shows clients the root cause alone, so the original rides along as suppressed.
    if (original != null) {
      addSuppressed(original);
    }
  }

  public static DgeException lackOfMemory(String problem, @Nullable Throwable original) {
    return new DgeException(Kind.MEMORY, ". ", problem, original);
  }

  public static DgeException timedOut(long millis, Phase phase) {
    return new DgeException(
        Kind.TIMEOUT,
        " of " + millis + " ms while " + phase + ". ",
        "Raise `timeout`, or narrow the pattern. dge.explain shows its plan, and what prunes"
            + " nothing.",
        null);
  }

  /** The calling thread was interrupted. {@code problem} says what the call was waiting for. */
  public static DgeException interrupted(String problem) {
    return new DgeException(Kind.INTERRUPTION, ". ", problem, null);
  }

  public Kind kind() {
    return kind;
  }

  /** The message without its phrase, to be a part of another text. */
  public String problem() {
    return problem;
  }

  /** Whether a way that needs less memory could still succeed. */
  public boolean isLackOfMemory() {
    return kind == Kind.MEMORY;
  }
}
