/**
 * The lexer and the parsers of a pattern's text.
 *
 * <p>May use: control, cypher.bind, pattern, problem, neo4j.
 */
package org.dge.internal.pattern.text;
