package org.dge.internal.run;

import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Guide;
import org.dge.internal.resolve.Variant;

/**
 * Finds the matches of one variant that have a given shape, by walking the pattern again over just
 * that.
 */
final class ShapeMatcher {
  final Variant variant;
  final LaidShape.Maker shapes;

  private final List<WalkEngine> engines;
  private List<Walker> walkers = List.of();

  ShapeMatcher(Variant variant, List<WalkEngine> engines) {
    this.variant = variant;
    this.shapes = new LaidShape.Maker(variant.pattern());
    this.engines = engines;
  }

  void load() {
    engines.forEach(WalkEngine::load);
  }

  /**
   * Whether a match has the shape and passes both tests, the cheaper first. They come in no set
   * order.
   */
  boolean any(LaidShape shape, Predicate<Binding> considered, Predicate<Binding> wanted) {
    if (walkers.isEmpty()) {
      walkers = engines.stream().map(WalkEngine::walker).toList();
    }
    Guide guide = shape.guide();
    for (Walker walker : walkers) {
      for (walker.follow(guide); walker.next(); ) {
        Binding match = walker.match();
        if (considered.test(match) && shapes.of(match).equals(shape) && wanted.test(match)) {
          return true;
        }
      }
    }
    return false;
  }
}
