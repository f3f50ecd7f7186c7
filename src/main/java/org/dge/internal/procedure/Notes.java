package org.dge.internal.procedure;

import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.store.Names;
import org.jspecify.annotations.Nullable;

/** Says why nothing matches, from nothing but what the caller can see. */
final class Notes {
  private Notes() {}

  static String explain(Plan plan, Options options, Names names, Meter meter) {
    Pattern pattern = plan.pattern();
    String unknown =
        unknown(
            pattern.nodes().stream().map(Pattern.Node::labels).toList(),
            names.labelsInUse(meter),
            "No node has the label");
    if (unknown == null) {
      unknown = unknownType(pattern, options.relationshipTypes(), names.typesInUse(meter));
    }
    if (unknown != null) {
      return unknown;
    }
    if (options.limit() == 0) {
      return "`limit` is 0.";
    }
    if (!plan.conditions().isSatisfiable()) {
      return "A condition that reads no variable is not true.";
    }
    if (plan.candidates().exhausted()) {
      String key = pattern.nodes().get(plan.candidates().exhaustedVertex()).key();
      return "The variable `"
          + key
          + "` ran out of candidates: no node has its labels, conditions and neighbours.";
    }
    return "Every variable has candidates, but no combination of them fits the whole pattern.";
  }

  private static @Nullable String unknownType(
      Pattern pattern, @Nullable List<String> visible, List<String> inUse) {
    List<LabelExpr> types =
        pattern.relationships().stream().map(Pattern.Relationship::types).toList();
    String problem = "No relationship has the type";
    String unknown = unknown(types, inUse, problem);
    if (unknown != null || visible == null || types.isEmpty()) {
      return unknown;
    }
    unknown = noneKnown(visible, inUse, problem);
    return unknown == null ? unknown(types, visible, "`relationshipTypes` leaves out") : unknown;
  }

  private static @Nullable String unknown(
      List<LabelExpr> expressions, List<String> known, String problem) {
    for (LabelExpr expression : expressions) {
      for (String required : expression.required()) {
        if (!known.contains(required)) {
          return noneKnown(List.of(required), known, problem);
        }
      }
      List<String> cover = expression.cover();
      String note = cover == null ? null : noneKnown(cover, known, problem);
      if (note != null) {
        return note;
      }
    }
    return null;
  }

  private static @Nullable String noneKnown(
      List<String> names, List<String> known, String problem) {
    return names.isEmpty() || names.stream().anyMatch(known::contains)
        ? null
        : problem + " `" + names.get(0) + "`." + Spelling.suggestion(names.get(0), known);
  }
}
