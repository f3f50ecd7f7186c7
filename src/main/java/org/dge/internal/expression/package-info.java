/**
 * Where each condition runs, its compiled code, and the bounds that it implies.
 *
 * <p>May use: column, control, graph, pattern, pattern.text, problem, sets, store, neo4j.
 */
package org.dge.internal.expression;
