"""The MILPs, built with PuLP and solved by HiGHS in the worker process."""
