;;; namefirst-rows.el --- How an entry looks  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Turns the server's entries into the strings that every front end shows.

;;; Code:

(require 'cl-lib)
(require 'namefirst-paths)

(defcustom namefirst-layout 'columns
  "Where the detail stands: after the label, in a column, or below the label."
  :type '(choice (const :tag "Detail after the label" compact)
                 (const :tag "Two aligned columns" columns)
                 (const :tag "Label above detail" two-lines))
  :group 'namefirst)

(defface namefirst-label '((t :inherit bold))
  "Face of a file's name and the parents that tell it from its namesakes."
  :group 'namefirst)

(defface namefirst-detail '((t :inherit shadow))
  "Face of a file's remaining parents."
  :group 'namefirst)

(defface namefirst-separator '((t :inherit shadow :weight normal))
  "Face of what joins a name to its parents."
  :group 'namefirst)

(defface namefirst-changed '((t :inherit warning))
  "Face of the mark on a file that differs from the last commit."
  :group 'namefirst)

(defface namefirst-conflicted '((t :inherit error))
  "Face of the mark on a file with a conflict."
  :group 'namefirst)

(defface namefirst-match '((t :inherit completions-common-part :underline t))
  "Face of the letters that match the query."
  :group 'namefirst)

(defconst namefirst--least-label-width 30
  "Short labels are padded to this, so that the details hold still.")

(defconst namefirst--marks
  '(("modified" "M" namefirst-changed)
    ("added" "A" namefirst-changed)
    ("untracked" "?" namefirst-changed)
    ("conflicted" "U" namefirst-conflicted)
    ("ignored" "!" namefirst-detail))
  "The mark and its face, for each state that git knows a file in.")

(defun namefirst--mark (entry)
  "Return the mark that ends the row of ENTRY, if it has one."
  (pcase (assoc (if (eq (plist-get entry :ignored) t) "ignored" (plist-get entry :git))
                namefirst--marks)
    (`(,_ ,mark ,face) (propertize (concat " " mark) 'face face))))

(defun namefirst--fontify (text face separators matches)
  "Return TEXT in FACE, with the spans in SEPARATORS dim and in MATCHES marked."
  (let ((text (propertize text 'face face)))
    (cl-loop for span across separators
             do (put-text-property (namefirst--index text (aref span 0))
                                   (namefirst--index text (aref span 1))
                                   'face 'namefirst-separator text))
    (cl-loop for span across matches
             do (add-face-text-property (namefirst--index text (aref span 0))
                                        (namefirst--index text (aref span 1))
                                        ;; Ivy's selection keeps only the first of two plain faces.
                                        '(:inherit namefirst-match) nil text))
    (namefirst--printable text)))

(defun namefirst--directory-p (entry)
  "Return non-nil if ENTRY is a directory."
  (or (equal (plist-get entry :kind) "directory")
      (string-suffix-p "/" (or (plist-get entry :path) ""))))

(defun namefirst--label (entry)
  "Return the label of ENTRY as it is shown."
  (let ((label (plist-get entry :label)))
    (namefirst--fontify (if (and (namefirst--directory-p entry) (not (string-suffix-p "/" label)))
                            (concat label "/")
                          label)
                        'namefirst-label
                        (plist-get entry :labelSeparators) (plist-get entry :labelMatches))))

(defun namefirst--gap (label width)
  "Return what stands between LABEL and its detail, in a column of WIDTH."
  (pcase namefirst-layout
    ('columns (make-string (max 1 (- width (string-width label))) ?\s))
    ;; Only the screen has two lines, so selection moves a file at a time.
    ('two-lines (propertize " " 'display "\n  "))
    (_ " ")))

(defun namefirst--distinct (text seen)
  "Return TEXT, padded invisibly until the hash table SEEN lacks it.
A name may contain the separator, so two files can look the same."
  (while (gethash text seen)
    (setq text (concat text (propertize " " 'invisible t))))
  (puthash text t seen)
  text)

(cl-defstruct (namefirst--row (:constructor namefirst--row-make (entry head tail))
                              (:copier nil))
  entry
  (head nil :documentation "The label and a space.  No other row has the same.
The space keeps front ends from reordering a label that equals the input.")
  (tail nil :documentation "The gap, the detail and the mark."))

(defun namefirst--rows (entries)
  "Return a row for each of ENTRIES, in the same order."
  (let* ((labels (mapcar #'namefirst--label entries))
         (widest (cl-loop for label in labels maximize (string-width label)))
         (width (1+ (min (max (or widest 0) namefirst--least-label-width)
                         (/ (frame-width) 2))))
         (seen (make-hash-table :test #'equal :size (length labels))))
    (cl-map 'list
            (lambda (entry label)
              (namefirst--row-make
               entry
               (namefirst--distinct (concat label " ") seen)
               ;; Vertico would underline a tail that has no face.
               (concat (propertize (namefirst--gap label width) 'face 'namefirst-detail)
                       (namefirst--fontify (plist-get entry :detail) 'namefirst-detail
                                           (plist-get entry :detailSeparators)
                                           (plist-get entry :detailMatches))
                       (namefirst--mark entry))))
            entries labels)))

(defun namefirst--row-text (row)
  "Return the whole text of ROW."
  (concat (namefirst--row-head row) (namefirst--row-tail row)))

(defun namefirst--find-row (text rows &optional key)
  "Return the one of ROWS whose KEY, by default its head, is TEXT."
  (cl-find text rows :key (or key #'namefirst--row-head) :test #'equal))

(defun namefirst--rows-that-fit (lines)
  "Return how many rows to show where LINES lines are allowed."
  (if (eq namefirst-layout 'two-lines) (max 1 (/ lines 2)) lines))

(provide 'namefirst-rows)
;;; namefirst-rows.el ends here
