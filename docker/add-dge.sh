# The image's entry point sources this just before it starts Neo4j.
#
# Neo4j loads procedures from one folder, and a volume at /plugins takes its place. So Neo4j gets a
# folder of links to dge and to whatever that folder holds. The volume is never written.

dge_conf="${NEO4J_HOME}/conf/neo4j.conf"
dge_links="${DGE_LINKS:-${NEO4J_HOME}/dge-plugins}"
dge_last() {
  sed -n "s/^[[:space:]]*$1[[:space:]]*=[[:space:]]*//p" "${dge_conf}" | sed 's,[/[:space:]]*$,,' | tail -n 1
}
dge_absolute() {
  case "$1" in
    /*) echo "$1" ;;
    *) echo "${NEO4J_HOME}/${1:-plugins}" ;;
  esac
}

# The configuration may come from an earlier start, or through dump-config from another container.
# It then names the folder of links, and a comment in it names the folder that was given.
dge_given=$(dge_absolute "$(dge_last 'server\.directories\.plugins')")
if [ "${dge_given}" = "${dge_links}" ]; then
  dge_given=$(dge_absolute "$(dge_last '# dge links the plugins of')")
fi

mkdir -p "${dge_links}"
rm -f "${dge_links}"/*.jar
ln -s "${NEO4J_HOME}/lib/dge.jar" "${dge_links}/dge.jar"
for dge_other in "${dge_given}"/*.jar; do
  if [ -f "${dge_other}" ]; then
    ln -sf "${dge_other}" "${dge_links}/"
  fi
done
sed -i -e '/^[[:space:]]*server\.directories\.plugins[[:space:]]*=/d' -e '/^# dge links the plugins of/d' "${dge_conf}"
printf '\n# dge links the plugins of = %s\nserver.directories.plugins=%s\n' \
  "${dge_given}" "${dge_links}" >>"${dge_conf}"
