/**
 * Ranges of one node's entries, and the indexes that make work on one independent of its width.
 *
 * <p>May use: control, query.code, query.data, query.tree.
 */
package org.dge.internal.query.range;
