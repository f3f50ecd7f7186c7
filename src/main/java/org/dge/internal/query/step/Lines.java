package org.dge.internal.query.step;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The text of a plan, which is written only if somebody reads it. */
public record Lines(@Nullable List<String> written, String indent) {
  public static final Lines UNREAD = new Lines(null, "");

  public void add(Supplier<String> line) {
    if (written != null) {
      written.add(indent + line.get());
    }
  }

  public int count() {
    return written == null ? 0 : written.size();
  }

  public void truncate(int count) {
    if (written != null) {
      written.subList(count, written.size()).clear();
    }
  }

  public Lines indented() {
    return written == null ? this : new Lines(written, indent + "  ");
  }
}
