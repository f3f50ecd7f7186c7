/**
 * The rules that turn a query's operators into better ones with the same rows. They read no data.
 *
 * <p>May use: control, query.tree, neo4j.
 */
package org.dge.internal.query.rewrite;
