Attribute VB_Name = "E0108Windows"
' What is particular to Excel for Windows. XLPy comes from xlwings' own module.
Option Explicit

Private mDescribed As Boolean

Public Function E0108Exists(ByVal location As String) As Boolean
    On Error Resume Next
    E0108Exists = CreateObject("Scripting.FileSystemObject").FileExists(location)
End Function

Public Function E0108Error(ByVal code As Long) As Variant
    E0108Error = CVErr(code)
End Function

Public Sub E0108MarkErrors(ByVal area As Object, ByRef values As Variant)
    ' Excel's values show their errors already.
End Sub

' A formula's description is an attribute of its wrapper, but those of its arguments can only be set by a macro.
Public Sub E0108Prepare()
    Dim help As Variant
    If mDescribed Then Exit Sub
    mDescribed = True
    On Error Resume Next
    For Each help In E0108Help()
        Application.MacroOptions Macro:=help(0), ArgumentDescriptions:=help(1)
    Next help
End Sub

Public Function E0108FillQuickly(ByVal area As Object, ByRef lines As Variant, ByVal first As Long, ByVal down As Long, ByVal across As Long) As Boolean
    E0108FillQuickly = False ' the loops of E0108Sheets are quick enough in Excel
End Function

Public Sub E0108SetFormat(ByVal area As Object, ByVal code As String)
    area.NumberFormat = code
End Sub
