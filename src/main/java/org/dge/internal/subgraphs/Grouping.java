package org.dge.internal.subgraphs;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.resolve.Bindings;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;

/**
 * The option {@code by}: which matches belong together.
 *
 * @param variables empty unless it goes by {@link Kind#VARIABLES}
 */
public record Grouping(Kind kind, List<String> variables) {
  public static final String KEY = "by";

  private static final int MOST_SHOWN = 12;

  /** What the matches of a group share. */
  public enum Kind {
    NODES,
    RELATIONSHIPS,
    VARIABLES
  }

  public static Grouping read(Fields options, Pattern pattern) {
    AnyValue given = options.get(KEY);
    String word = given instanceof TextValue text ? text.stringValue() : "";
    if (!options.has(KEY) || word.equalsIgnoreCase("nodes")) {
      return new Grouping(Kind.NODES, List.of());
    } else if (word.equalsIgnoreCase("relationships")) {
      return new Grouping(Kind.RELATIONSHIPS, List.of());
    }
    if (!(given instanceof SequenceValue list)) {
      throw wrong("`by` is " + Fields.describe(given) + ".", pattern);
    }
    Set<String> names = new LinkedHashSet<>();
    for (AnyValue item : list) {
      names.add(variable(item, pattern));
    }
    return new Grouping(Kind.VARIABLES, List.copyOf(names));
  }

  private static String variable(AnyValue item, Pattern pattern) {
    // A map pattern's ids may be integers.
    String name =
        item instanceof TextValue text
            ? text.stringValue()
            : item instanceof IntegralValue id ? Long.toString(id.longValue()) : null;
    if (name == null) {
      throw wrong("`by` has " + Fields.describe(item) + ".", pattern);
    }
    try {
      Bindings.requireSingleNode("`by`", name, pattern);
    } catch (DgeException unknown) {
      throw wrong(unknown.problem(), pattern);
    }
    return name;
  }

  private static DgeException wrong(String problem, Pattern pattern) {
    Set<String> keys = pattern.vertexByKey().keySet();
    return new DgeException(
        problem
            + " It must be 'nodes', 'relationships', or a list of node variables from "
            + keys.stream()
                .limit(MOST_SHOWN)
                .map(key -> "'" + key + "'")
                .collect(Collectors.joining(", ", "[", keys.size() > MOST_SHOWN ? ", ...]" : "]"))
            + ".");
  }
}
