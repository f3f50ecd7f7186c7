/**
 * The lexer and the parsers of a pattern's text.
 *
 * <p>May use: control, pattern, problem, neo4j.
 */
package org.dge.internal.pattern.text;
