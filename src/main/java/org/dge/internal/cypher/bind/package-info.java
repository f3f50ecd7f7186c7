/**
 * Binds the names of a query's syntax to symbols, by Cypher's scopes, and gives operators.
 *
 * <p>May use: cypher.syntax, pattern, query.tree, neo4j.
 */
package org.dge.internal.cypher.bind;
