"""Commander's own service mode on loopback: its HTTP routes, API keys, argument parsers and commands.

Only its calls to Keeper's servers are replaced, by a list of shares in memory. The routes under /test are the tests'.
"""

import json
import os
import sys
import threading

from flask import jsonify, request
from keepercommander import api, utils
from keepercommander.params import KeeperParams
from keepercommander.proto import APIRequest_pb2
from keepercommander.service.app import create_app
from keepercommander.service.config.service_config import ServiceConfig
from keepercommander.service.core.globals import init_globals
from keepercommander.service.decorators.security import limiter
from keepercommander.subfolder import RootFolderNode
from werkzeug.serving import make_server


def key(api_key, commands):
    return {"api-key": api_key, "command_list": commands, "expiration_timestamp": "9999-01-01T00:00:00"}


SERVICE = {
    "queue_enabled": "n",
    "rate_limiting": "10000/minute",
    "records": [key("key-that-shares", "one-time-share,sync-down"), key("key-that-lists", "ls")],
}
ServiceConfig.load_config = lambda self: SERVICE

params = KeeperParams()
params.session_token = "signed in"
params.sync_data = False
params.root_folder = RootFolderNode()
init_globals(params)

vault = {}
shares = []


def sync_down(params, *args, **kwargs):
    params.record_cache.update(vault)
    params.sync_data = False


def communicate_rest(params, message, endpoint, **kwargs):
    if endpoint == "vault/external_share_add":
        shares.append(message)
        return APIRequest_pb2.Device()
    if endpoint == "vault/external_share_remove":
        shares[:] = [share for share in shares if share.clientId not in message.clients]
        return None
    assert endpoint == "vault/get_app_info", endpoint
    answer = APIRequest_pb2.GetAppInfoResponse()
    for uid in {share.recordUid for share in shares} & set(message.appRecordUid):
        info = answer.appInfo.add(appRecordUid=uid, isExternalShare=True)
        for share in shares:
            if share.recordUid == uid:
                info.clients.add(id=share.id, clientId=share.clientId, accessExpireOn=share.accessExpireOn)
    return answer


def never(*args, **kwargs):
    raise RuntimeError("The tests do not reach Keeper")


api.sync_down = sync_down
api.communicate_rest = communicate_rest
api.rest_api.execute_rest = never

app = create_app()


@app.post("/test/records")
def add_record():
    uid = request.json["uid"]
    data = {"title": "Record", "type": request.json["type"], "fields": []}
    vault[uid] = {
        "record_uid": uid,
        "version": 3,
        "revision": 1,
        "record_key_unencrypted": os.urandom(32),
        "data_unencrypted": json.dumps(data).encode(),
    }
    return jsonify({})


@app.get("/test/shares")
def list_shares():
    encode = utils.base64_url_encode
    return jsonify(
        [
            {
                "uid": encode(share.recordUid),
                "name": share.id,
                "clientId": encode(share.clientId),
                "expiresAt": share.accessExpireOn,
                "isEditable": share.isEditable,
            }
            for share in shares
        ]
    )


limiter.exempt(add_record)
limiter.exempt(list_shares)

server = make_server("127.0.0.1", 0, app)
print(f"port {server.port}", flush=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
# It ends when the test's process does.
sys.stdin.read()
