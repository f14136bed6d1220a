"""A real nginx with TLS, on loopback, that runs from a folder of its own."""

import shutil
import socket
import subprocess

from testbed.harness.components import Component, free_port, wait_until

# Its requests come from here: this machine, but not an address that the API trusts unless told to.
ADDRESS = "127.0.0.2"
CONFIG = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
  uwsgi_temp_path uwsgi; scgi_temp_path scgi;
  server {{
    listen 127.0.0.1:{port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;
    proxy_bind {address};
    {locations}
  }}
}}
"""


def nginx_program():
    return shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


class Nginx(Component):
    def __init__(self, folder, locations, port=None):
        self.port = port or free_port()
        self.url = f"https://127.0.0.1:{self.port}"
        request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem"
        subprocess.run(["openssl", *request.split()], cwd=folder, check=True, capture_output=True)
        (folder / "nginx.conf").write_text(CONFIG.format(port=self.port, address=ADDRESS, locations=locations))
        args = ["-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"]
        super().__init__(args, {}, folder / "nginx.log", [nginx_program()])
        wait_until(self._listens, what="nginx")

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
