package org.dge.internal.run;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;

/** What a call wants of each variant of its pattern. */
public interface CallDemand {
  MatchDemand.Use use();

  default MatchDemand wanted(Variant variant) {
    Request request = variant.request();
    return new MatchDemand(
        use(),
        Arrays.stream(variant.grouped()).distinct().mapToObj(Element::node).toList(),
        request.options().limit(),
        request.hasRowPerChoice());
  }

  /** Constraints besides the pattern's own. The variant has its shape and its conditions by now. */
  default List<Constraint> constraints(Variant variant) {
    return List.of();
  }
}
