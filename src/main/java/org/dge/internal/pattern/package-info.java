/**
 * The immutable pattern, its expressions, and their rewrites.
 *
 * <p>May use: control, problem, sets, neo4j.
 */
package org.dge.internal.pattern;
