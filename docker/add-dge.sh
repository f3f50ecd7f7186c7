# The image's entry point sources this just before it starts Neo4j.
#
# Neo4j loads procedures from one folder, and a volume at /plugins takes its place. So Neo4j gets a
# folder of links to dge and to whatever that folder holds. The volume is never written.

dge_conf="${NEO4J_HOME}/conf/neo4j.conf"
dge_links="${DGE_LINKS:-${NEO4J_HOME}/dge-plugins}"
dge_given=$(sed -n 's/^server\.directories\.plugins=//p' "${dge_conf}" | tail -n 1)
case "${dge_given}" in
  "${dge_links}") dge_given=$(cat "${dge_links}/given.txt") ;;
  /*) ;;
  *) dge_given="${NEO4J_HOME}/${dge_given:-plugins}" ;;
esac

mkdir -p "${dge_links}"
echo "${dge_given}" >"${dge_links}/given.txt"
rm -f "${dge_links}"/*.jar
ln -s "${NEO4J_HOME}/lib/dge.jar" "${dge_links}/dge.jar"
for dge_other in "${dge_given}"/*.jar; do
  if [ -f "${dge_other}" ]; then
    ln -sf "${dge_other}" "${dge_links}/"
  fi
done
sed -i '/^server\.directories\.plugins=/d' "${dge_conf}"
printf '\nserver.directories.plugins=%s\n' "${dge_links}" >>"${dge_conf}"
