/**
 * Plans a pipeline of operators on one call's data, and gives the steps that run it.
 *
 * <p>May use: column, control, engine.threads, graph, pattern, query.aggregate, query.code,
 * query.data, query.join, query.range, query.step, query.tree, store.kernel, neo4j.
 */
package org.dge.internal.query.plan;
