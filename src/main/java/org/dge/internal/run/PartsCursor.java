package org.dge.internal.run;

import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;

/** The matches of all parts, one part after another. */
public final class PartsCursor implements Cursor {
  private static final int STEPS_PER_ROW = 256;

  private final Iterator<Part> rest;
  private final Predicate<Part> needsRelationships;
  private Part part;
  private Cursor cursor = Cursor.EMPTY;

  /** It loads all parts now, since a query may write between rows. */
  public PartsCursor(List<Part> parts, Predicate<Part> needsRelationships) {
    parts.forEach(Part::load);
    this.rest = parts.iterator();
    this.needsRelationships = needsRelationships;
    this.part = parts.get(0);
  }

  /** The part that the last match is of. */
  public Part part() {
    return part;
  }

  @Override
  public @Nullable Binding next() {
    part.variant().request().meter().tick(STEPS_PER_ROW);
    Binding match = cursor.next();
    while (match == null) {
      close();
      if (!rest.hasNext()) {
        return null;
      }
      part = rest.next();
      cursor = part.open(needsRelationships.test(part));
      match = cursor.next();
    }
    return match;
  }

  @Override
  public void close() {
    cursor.close();
    cursor = Cursor.EMPTY;
  }
}
