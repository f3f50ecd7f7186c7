/**
 * What a query's text says, as the server's own parser reads it.
 *
 * <p>May use: control, neo4j, scala.
 */
package org.dge.internal.cypher.syntax;
