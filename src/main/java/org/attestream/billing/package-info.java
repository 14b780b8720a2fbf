/**
 * What consumers owe, computed from the log's entries alone. It may use the protocol, the auditor's
 * sources and the ledger.
 */
@NullMarked
package org.attestream.billing;

import org.jspecify.annotations.NullMarked;
