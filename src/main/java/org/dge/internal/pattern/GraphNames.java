package org.dge.internal.pattern;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The names in a text that the graph should know.
 *
 * @param labelsOrTypes those in a test that could be of a node or of a relationship
 * @param keys the properties that it reads of the elements of its own patterns
 */
public record GraphNames(
    Set<String> labels, Set<String> types, Set<String> labelsOrTypes, Set<String> keys) {
  public GraphNames() {
    this(
        new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
  }

  public void addAll(GraphNames other) {
    labels.addAll(other.labels);
    types.addAll(other.types);
    labelsOrTypes.addAll(other.labelsOrTypes);
    keys.addAll(other.keys);
  }
}
