"""A mock OIDC provider on loopback, which signs in whoever `email` names."""

import json
import secrets
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

CLIENT_ID = "workbench"


def office_file(folder, url, provider_url, allowed):
    auth = {
        "redirect_uri": f"{url}/oauth2callback",
        "cookie_secret": "for tests only " * 3,
        "client_id": CLIENT_ID,
        "client_secret": "for tests only",
        "server_metadata_url": f"{provider_url}/.well-known/openid-configuration",
    }
    lines = ["[auth]", *(f'{key} = "{value}"' for key, value in auth.items()), "[office]"]
    path = folder / "office.toml"
    path.write_text("\n".join([*lines, f"allowed = {json.dumps(allowed)}"]))
    return path


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url, self.email, self.grants = f"http://127.0.0.1:{self.server_port}", None, {}
        self.key = RSAKey.generate_key(2048, {"kid": "test"})

    def __enter__(self):
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def _reply(self, status, body=None, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def do_GET(self):
        provider, request = self.server, urlsplit(self.path)
        if request.path == "/authorize":
            query, code = dict(parse_qsl(request.query)), secrets.token_hex(8)
            provider.grants[code] = {"sub": provider.email, "email": provider.email, "nonce": query["nonce"]}
            self._reply(302, Location=f"{query['redirect_uri']}?{urlencode({'code': code, 'state': query['state']})}")
        elif request.path == "/keys":
            self._reply(200, {"keys": [provider.key.as_dict(private=False)]})
        else:
            paths = {"authorization_endpoint": "/authorize", "token_endpoint": "/token", "jwks_uri": "/keys"}
            self._reply(200, {"issuer": provider.url} | {name: provider.url + path for name, path in paths.items()})

    def do_POST(self):
        provider, now = self.server, int(time.time())
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        claims = {"iss": provider.url, "aud": CLIENT_ID, "iat": now, "exp": now + 600, "email_verified": True}
        token = jwt.encode({"alg": "RS256", "kid": "test"}, claims | provider.grants.pop(form["code"]), provider.key)
        self._reply(200, {"access_token": "unused", "token_type": "Bearer", "id_token": token})
