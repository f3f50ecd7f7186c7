/**
 * Ranges of one node's entries, and the indexes that make work on one independent of its width.
 *
 * <p>May use: control, query.code, query.data, query.tree, neo4j.
 */
package org.dge.internal.query.range;
