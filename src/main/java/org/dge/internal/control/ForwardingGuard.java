package org.dge.internal.control;

/** A guard that adds something to another. */
public class ForwardingGuard implements Guard {
  private final Guard guard;

  protected ForwardingGuard(Guard guard) {
    this.guard = guard;
  }

  @Override
  public void check(long steps) {
    guard.check(steps);
  }

  @Override
  public void reserve(long bytes) {
    guard.reserve(bytes);
  }

  @Override
  public void release(long bytes) {
    guard.release(bytes);
  }

  @Override
  public void enterPhase(Phase phase) {
    guard.enterPhase(phase);
  }

  @Override
  public int threads(long steps) {
    return guard.threads(steps);
  }
}
