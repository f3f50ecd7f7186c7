package org.dge.internal.store;

/**
 * The options that stand before a query.
 *
 * @param length where the query itself begins
 * @param version that of Cypher in which the query runs, such as "5"
 * @param explains whether it asks for a plan and no rows
 */
public record Preamble(int length, String version, boolean explains) {}
