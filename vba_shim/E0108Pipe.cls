VERSION 1.0 CLASS
BEGIN
  MultiUse = -1  'True
END
Attribute VB_Name = "E0108Pipe"
Attribute VB_GlobalNameSpace = False
Attribute VB_Creatable = False
Attribute VB_PredeclaredId = False
Attribute VB_Exposed = False
' Stands in for xlwings' server where there is none, so that E0108Link is the same on every host.
Option Explicit

Public Function CallUDF(ByVal moduleName As String, ByVal functionName As String, ByVal arguments As Variant) As String
    CallUDF = E0108Send(arguments(LBound(arguments)))
End Function
