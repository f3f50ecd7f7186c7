package org.dge.internal.pattern;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An expression that goes to Cypher as it was typed.
 *
 * @param shape the text with a hole for each of {@code names}
 * @param names the variables that it reads from outside, once for each place
 * @param keys the properties that it reads of each of those
 * @param ownNames the variables that it has for itself, which nothing around it may define
 * @param graphNames the labels, types and further properties that it spells
 * @param hasGrouping whether a subquery in it may aggregate, which Cypher refuses inside a loop
 * @param isPattern whether it is a bare pattern, which Cypher takes only as a test
 * @param random whether two evaluations can differ
 */
public record Verbatim(
    String text,
    String shape,
    List<String> names,
    Map<String, List<String>> keys,
    Set<String> ownNames,
    GraphNames graphNames,
    boolean hasGrouping,
    boolean isPattern,
    boolean random,
    TextPosition position) {}
