#!/bin/bash
# Runs as root in the virtual machine, at each of three boots.
set -eEu
trap 'echo "failed at line $LINENO: $BASH_COMMAND"; journalctl --no-pager -n 40 -u "ampelago*"; sleep 2' ERR
cd /root
export DEBIAN_FRONTEND=noninteractive
demo=/usr/share/ampelago/examples/demo.json
coordinator=ampelago-coordinator.service
worker=ampelago-worker@main.service

eventually() {
    for _ in $(seq 120); do
        "$@" 2>/dev/null && return
        sleep 1
    done
    return 1
}
property() { systemctl show --value -p "$2" "$1"; }
holds() { ampelago "${@:2}" --json | jq -e "$1" >/dev/null; }
logged() { journalctl --no-pager "${@:2}" | grep -q "$1"; }
says() { [[ $(property "$1" StatusText) == *"$2"* ]]; }
stopped() { [[ $(property "$1" MainPID) == 0 ]]; }
restarted() { [[ $(property "$1" NRestarts) -ge $2 && $(property "$1" ActiveState) == active ]]; }

install_and_submit() {
    apt-get install -y -qq ./ampelago*.deb >/dev/null
    ampelago submit "$demo" --time 20s --wait -o plan.json
    ampelago check "$demo" plan.json
    jq -e '.search.merges.count > 0' plan.json
    useradd stranger
    useradd -G ampelago member
    runuser -u member -- ampelago submit "$demo" --iterations 100 --wait
    runuser -u stranger -- ampelago jobs 2>&1 | grep 'sudo usermod -aG ampelago stranger'
    echo "ok: installed; root and members submit, and others are told how to join the group"
}

meet_systemd() {
    eventually says $coordinator "1 worker"
    eventually says $worker connected
    logged "done after" AMPELAGO_JOB=1
    logged "started an island" AMPELAGO_JOB=1 AMPELAGO_WORKER=guest:main
    [[ $(property $worker Nice) == 10 ]]
    for unit in $coordinator $worker; do
        systemd-analyze security --threshold=20 "$unit" >score
        echo "ok: $(grep -o 'exposure.*' score)"
    done
    echo "islands = 1" >>/etc/ampelago/worker.conf
    echo "http = 7421" >>/etc/ampelago/coordinator.conf
    systemctl reload $coordinator $worker
    eventually holds '.[0].islands == 1' workers
    eventually logged "serving http://127.0.0.1:7421" -u $coordinator
    echo "ok: status text, journal fields and reload"
}

survive_kills() {
    ampelago submit "$demo" --time 1h >job
    eventually holds .totals status last
    systemctl kill -s KILL $coordinator
    eventually restarted $coordinator 1
    systemctl kill -s KILL $worker
    eventually restarted $worker 1
    eventually holds '.state == "running"' status last
    mkdir /etc/systemd/system/$worker.d
    printf '[Service]\nWatchdogSec=15\n' >/etc/systemd/system/$worker.d/quick.conf
    systemctl daemon-reload
    systemctl restart $worker
    logged "left; 1 island" -u $coordinator
    systemctl kill -s STOP $worker
    eventually logged "Watchdog timeout" -u $worker
    eventually restarted $worker 1
    rm -r /etc/systemd/system/$worker.d
    echo "ok: restarts after kill -9, a hand-back on SIGTERM, and the watchdog"
}

# The operator's three commands, with this machine as the second.
join_by_key() {
    ampelago keys add /etc/ampelago/keys node --role worker --coordinator tcp://127.0.0.1:7420 -o node.key
    cp -p node.key /etc/ampelago/worker.key
    systemctl restart $worker
    eventually holds '.[0].key == "node" and .[0].busy == 1' workers
    echo "ok: a worker joins by key"
}

remember_plan() {
    ampelago result "$(cat job)" -o seen.json
    echo "$1" >next
}

resume() {
    seen=$(jq -c '[.totals.vehicles, .totals.distance]' seen.json)
    iterations=$(jq .search.iterations seen.json)
    eventually holds ".state == \"running\" and .iterations > $iterations" status "$(cat job)"
    holds "[.totals.vehicles, .totals.distance] <= $seen" result "$(cat job)"
    echo "ok: the job goes on after $1"
}

back_up_upgrade_and_remove() {
    sqlite3 -cmd '.timeout 10000' /var/lib/ampelago/store.sqlite '.backup backup.sqlite'
    [[ $(sqlite3 backup.sqlite 'SELECT count(*) FROM jobs') == 3 ]]
    before=$(property $coordinator MainPID)
    apt-get install -y -qq --reinstall ./ampelago*.deb >/dev/null
    [[ $(property $coordinator MainPID) != "$before" ]]
    resume "an upgrade"
    apt-get purge -y -qq ampelago >/dev/null
    eventually stopped $coordinator
    [[ -e /var/lib/ampelago/store.sqlite ]]
    echo "ok: a backup while it runs; removing the package keeps the store"
}

case $(cat next 2>/dev/null || true) in
"")
    install_and_submit
    meet_systemd
    survive_kills
    join_by_key
    remember_plan rebooted
    systemctl reboot
    sleep 300
    ;;
rebooted)
    resume "a reboot"
    remember_plan reset
    sync next seen.json .
    echo b >/proc/sysrq-trigger
    ;;
reset)
    resume "a power cut"
    back_up_upgrade_and_remove
    echo "ok: all"
    ;;
esac
