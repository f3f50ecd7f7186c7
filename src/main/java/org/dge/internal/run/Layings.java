package org.dge.internal.run;

import java.util.function.Predicate;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.problem.Binding;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/**
 * Finds the matches of one variant that have a given shape, by walking the pattern again over just
 * that.
 */
final class Layings {
  final Variant variant;
  final LaidShape.Maker shapes;

  private final WalkEngine engine;
  private @Nullable Walker walker;

  Layings(Variant variant, WalkEngine engine) {
    this.variant = variant;
    this.shapes = new LaidShape.Maker(variant.pattern());
    this.engine = engine;
  }

  void load() {
    engine.load();
  }

  /**
   * Whether a match has the shape and passes both tests, the cheaper first. They come in no set
   * order.
   */
  boolean any(LaidShape shape, Predicate<Binding> considered, Predicate<Binding> wanted) {
    if (walker == null) {
      walker = engine.walker();
    }
    walker.follow(shape.guide());
    while (walker.next()) {
      Binding match = walker.match();
      if (considered.test(match) && shapes.of(match).equals(shape) && wanted.test(match)) {
        return true;
      }
    }
    return false;
  }
}
