package org.dge.internal.procedure;

import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Expansion;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.ListRules;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Touching;
import org.dge.internal.resolve.Options;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.symmetry.Symmetries;
import org.jspecify.annotations.Nullable;

/**
 * Says why nothing matches, or why more does than was meant, from nothing but what the caller can
 * see.
 */
record Notes(Pattern pattern, boolean isExample, Options options, Names names, Meter meter) {
  private static final int SAMPLE_REPETITIONS = 3;
  private static final int MOST_SAMPLED_HOPS = 256;

  Notes(Matching matching, boolean isExample) {
    this(
        matching.pattern(),
        isExample,
        matching.request().options(),
        matching.request().sources().names(),
        matching.request().meter());
  }

  /** {@code fullest} is the variant that leaves no part out. */
  @Nullable String on(Part fullest, long count) {
    if (count == 0) {
      return explainNothing(fullest);
    }
    if (isExample && pattern.relationships().isEmpty()) {
      return "The example has no relationships, so it matches any nodes with its labels. Give it as"
          + " a path, or add the relationships to the list.";
    }
    return options.distinct() == Options.Distinct.SYMMETRIC
            && hidesSymmetries(fullest.variant().pattern())
        ? "Labels or conditions hide some of the pattern's symmetries, so the same nodes can come"
            + " several times. `distinct: 'shape'` gives them once."
        : null;
  }

  private boolean hidesSymmetries(Pattern pattern) {
    int[] repetitions =
        pattern.repeats().stream()
            .mapToInt(repeat -> Math.max(repeat.min(), Math.min(repeat.max(), SAMPLE_REPETITIONS)))
            .toArray();
    if (IntStream.range(0, repetitions.length)
            .mapToLong(index -> (long) repetitions[index] * pattern.repeats().get(index).hops())
            .sum()
        > MOST_SAMPLED_HOPS) {
      return false;
    }
    Pattern sample = ListRules.apply(Expansion.of(pattern, repetitions, meter), true, null);
    return !Symmetries.of(sample, vertex -> "", meter)
        .symmetries()
        .equals(Symmetries.ofShape(sample, vertex -> "", meter).symmetries());
  }

  private String explainNothing(Part fullest) {
    String unknown =
        unknown(
            pattern.allNodes().stream().map(Pattern.Node::labels).toList(),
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
    Touching touching = fullest.variant().touching();
    if (touching != null) {
      return touching.starts().length == 0
          ? "`touching` has no element that the pattern could use."
          : "No match uses an element of `touching`.";
    }
    if (!fullest.variant().isSatisfiable()) {
      return pattern.repeats().isEmpty()
          ? "A condition that reads no variable is not true."
          : "A condition that reads no variable is not true, or no length is within all its"
              + " bounds.";
    }
    String key =
        fullest.exhaustedVertex() < 0
            ? ""
            : fullest.variant().pattern().nodes().get(fullest.exhaustedVertex()).key();
    if (!key.isEmpty()) {
      return "The variable `"
          + key
          + "` ran out of candidates: no node has its labels, conditions and neighbours.";
    }
    return "Every variable has candidates, but no combination of them fits the whole pattern.";
  }

  private static @Nullable String unknownType(
      Pattern pattern, @Nullable List<String> visible, List<String> inUse) {
    List<LabelExpr> types =
        pattern.allRelationships().stream().map(Pattern.Relationship::types).toList();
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
