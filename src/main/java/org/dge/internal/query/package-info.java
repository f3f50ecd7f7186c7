/**
 * A whole query: its division between dge and Cypher, and the turns that the two take.
 *
 * <p>May use: control, cypher.bind, cypher.syntax, pattern, pattern.text, query.data, query.plan,
 * query.rewrite, query.step, query.tree, resolve, store, store.cache, store.kernel, store.load,
 * neo4j.
 */
package org.dge.internal.query;
