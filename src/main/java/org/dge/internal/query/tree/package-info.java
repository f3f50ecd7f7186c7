/**
 * A whole query as an immutable tree of operators and expressions over symbols.
 *
 * <p>May use: pattern, neo4j.
 */
package org.dge.internal.query.tree;
