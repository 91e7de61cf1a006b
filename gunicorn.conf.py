"""Read by `gunicorn app:server`, which would otherwise answer one request at a time."""

threads = 128
preload_app = True  # a worker that is still compiling the solvers would be killed as silent
control_socket_disable = True
limit_request_line = 8190  # a link with twelve rules and a baseline
