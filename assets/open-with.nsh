; Lists driftgraph under "Open with" for JSON files, without making it their default program.

!macro customInstall
  WriteRegStr SHCTX "Software\Classes\driftgraph.graph" "" "driftgraph graph"
  WriteRegStr SHCTX "Software\Classes\driftgraph.graph\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHCTX "Software\Classes\.json\OpenWithProgids" "driftgraph.graph" ""
!macroend

!macro customUnInstall
  DeleteRegValue SHCTX "Software\Classes\.json\OpenWithProgids" "driftgraph.graph"
  DeleteRegKey SHCTX "Software\Classes\driftgraph.graph"
!macroend
